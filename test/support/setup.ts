import { rmSync } from "node:fs";
import fc from "fast-check";
import { afterAll } from "vitest";
import { scratchFolders } from "./project.js";

// SEED and RUNS allow a longer search than the usual, repeatable one.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261221), numRuns: Number(process.env.RUNS ?? 200) });

// In a workflow, the commands would add annotations to what the tests expect.
delete process.env.GITHUB_ACTIONS;
delete process.env.GITHUB_WORKSPACE;

afterAll(() => {
  for (const folder of scratchFolders.splice(0)) rmSync(folder, { recursive: true, force: true });
});
