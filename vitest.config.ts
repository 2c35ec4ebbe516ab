import { defineConfig } from "vitest/config";

const INSTALLS = "test/system/install.test.ts";

export default defineConfig(({ mode }) => ({
  test: {
    // The installs build the package twice and need a registry, so they have a command of their own.
    ...(mode === "install"
      ? { include: [INSTALLS] }
      : {
          include: ["test/**/*.test.ts"],
          exclude: [INSTALLS, "**/node_modules/**"],
          // With extra certificates, each Node process takes three times as long to start. No other test leaves this machine.
          env: { NODE_EXTRA_CA_CERTS: "" },
        }),
    setupFiles: ["test/support/setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 600_000,
    // Most tests wait for a process of their own, so every core can have a worker.
    maxWorkers: "100%",
    // A worker loads and warms up the compiler and TypeScript once. So a test must undo what it does to globals.
    isolate: false,
    restoreMocks: true,
  },
}));
