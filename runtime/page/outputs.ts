import { concat } from "../base/bytes.js";
import { namesOf } from "../base/names.js";
import type { Output, OutputColumn } from "../contracts/output.js";
import type { RowState } from "../contracts/row-state.js";
import type { Heap } from "../memory/heap.js";
import { recordTexts } from "../write/records.js";
import type { Excerpt } from "./messages.js";

const BLOB_BYTES = 1 << 23;
/** One input row may give many. */
export const MOST_OUTPUT_ROWS = 100;

/** Hands its bytes to the browser as it goes, which may keep them on disk. */
export class GrowingFile {
  private readonly blobs: Blob[] = [];
  private pieces: Uint8Array<ArrayBuffer>[] = [];
  private size = 0;

  add(bytes: Uint8Array): void {
    this.pieces.push(concat(bytes) as Uint8Array<ArrayBuffer>);
    this.size += bytes.length;
    if (this.size < BLOB_BYTES) return;
    this.blobs.push(new Blob(this.pieces));
    [this.pieces, this.size] = [[], 0];
  }

  finish(): Blob {
    return new Blob([...this.blobs, ...this.pieces], { type: "application/octet-stream" });
  }
}

/** Keeps a group's first rows with their lines. Those are noted by index, as a row that is rejected gives its index to the next. */
export function excerptOutput(heap: Heap, excerpt: Excerpt, state: RowState): Output {
  const lines: number[] = [];
  const { rows } = excerpt;
  let columns: readonly OutputColumn[];
  function noteLine(): void {
    const { index, line } = state;
    if (index < MOST_OUTPUT_ROWS) lines[index] = line;
  }
  return {
    bind(layout) {
      columns = layout;
      excerpt.names = namesOf(columns);
      return [noteLine];
    },
    write(firstRecord, end, recordSize) {
      for (let record = firstRecord; record < end && rows.length < MOST_OUTPUT_ROWS; record += recordSize)
        rows.push({ line: lines[rows.length]!, cells: recordTexts(heap, record, columns) });
    },
  };
}
