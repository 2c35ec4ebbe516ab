import { namesOf } from "../base/names.js";
import type { Output, OutputColumn } from "../contracts/output.js";
import type { Heap } from "../memory/heap.js";
import { recordTexts } from "./records.js";

export interface Sample {
  names: readonly string[];
  readonly rows: string[][];
}

/** Keeps a group's first rows as strings, for a preview. */
export const cellsOutput = (heap: Heap, sample: Sample, most: number): Output => {
  let columns: readonly OutputColumn[];
  return {
    bind(layout) {
      columns = layout;
      sample.names = namesOf(columns);
      return [];
    },
    write(firstRecord, end, recordSize) {
      for (let record = firstRecord; record < end && sample.rows.length < most; record += recordSize)
        sample.rows.push(recordTexts(heap, record, columns));
    },
  };
};
