import { defineConfig } from "vitest/config";

/** These build the package twice and need a registry, so they have a command of their own. */
const INSTALLS = ["test/system/install.test.ts"];
/** These make thousands of runs, which are several times slower in a worker that other files have used. */
const MANY_RUNS = ["test/{api,scanner,shortcuts}.test.ts"];

const common = { setupFiles: ["test/support/setup.ts"], testTimeout: 120_000, hookTimeout: 600_000, restoreMocks: true };
// With extra certificates, each Node process takes three times as long to start. Only the installs leave the machine.
const local = { ...common, env: { NODE_EXTRA_CA_CERTS: "" } };

const installs = { ...common, name: "install", include: INSTALLS };
const alone = { ...local, name: "alone", include: MANY_RUNS };
// A worker loads and warms up the compiler and TypeScript once. So a test must undo what it does to globals.
const shared = {
  ...local,
  name: "shared",
  include: ["test/**/*.test.ts"],
  exclude: [...INSTALLS, ...MANY_RUNS, "**/node_modules/**"],
  isolate: false,
};

export default defineConfig(({ mode }) => ({
  test: {
    projects: (mode === "install" ? [installs] : [alone, shared]).map((test) => ({ test })),
    // Most tests wait for a process of their own, so every core can have a worker.
    maxWorkers: "100%",
  },
}));
