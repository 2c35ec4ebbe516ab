import type { Value } from "../memory/heap.js";
import type { RowCode, RowTests } from "../program.js";
import { memosOf } from "./carry-over.js";
import type { RowState } from "./row-state.js";

export function beginRehearsal(state: RowState): void {
  state.rehearsing = true;
  state.asserting = false;
}

export function endRehearsal(state: RowState): void {
  state.rehearsing = false;
  state.asserting = !state.options.disableAsserts;
}

/** Puts the filter and the row groups before a row's steps. */
export function withRowTests(state: RowState, tests: RowTests): RowCode {
  const { map, keeps, startsGroup, remember } = tests;
  const memos = memosOf(state);
  state.groupFirstIndex ??= state.index;

  /** Lets the row feed `fillDown`, and takes back what else it seeded. */
  function passOver(row: Value, record: number): void {
    beginRehearsal(state);
    remember?.(row, record);
    endRehearsal(state);
    for (const seeded of memos.values()) if (seeded.index === state.index) seeded.index = -1;
  }

  return {
    tests,
    passOver,
    map(row, record) {
      if (keeps && !keeps(row, record)) {
        passOver(row, record);
        return false;
      }
      if (!startsGroup || startsGroup(row, record)) state.groupFirstIndex = state.index;
      map(row, record);
      return true;
    },
  };
}
