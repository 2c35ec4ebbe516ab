import type { Output } from "../contracts/output.js";
import type { RowStages } from "../contracts/program.js";

/** Empties a stage, and then those that follow it. */
export function* releaseAll(stages: RowStages, outputs: readonly Output[]): Generator<void> {
  yield* stages.releasing?.() ?? [];
  stages.finish();
  stages.writeRecords();
  for (const output of outputs) yield* output.releasing?.() ?? [];
}
