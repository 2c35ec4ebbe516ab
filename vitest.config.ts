import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 600_000,
    // Most tests wait for a process of their own, so every core can have a worker.
    maxWorkers: "100%",
  },
});
