import { concat } from "../../base/bytes.js";
import { namesOf } from "../../base/names.js";
import { DEFAULT_GROUP, type Group } from "../../contracts/columns.js";
import type { Target } from "../../contracts/formats.js";
import { findGroup } from "../../contracts/groups.js";
import type { Output, OutputColumn } from "../../contracts/output.js";
import type { Program, WritingProgram } from "../../contracts/program.js";
import type { RowState } from "../../contracts/row-state.js";
import type { Heap } from "../../memory/heap.js";
import type { OutputSettings } from "../../options/settle.js";
import type { OutputOptions } from "../../public-types.js";
import { encodingSink } from "../../write/encodings.js";
import { recordTexts } from "../../write/records.js";
import { styleOf } from "../../write/style.js";
import type { Excerpt, MadeOutput } from "../messages.js";

const BLOB_BYTES = 1 << 23;
/** One input row may give many. */
const MOST_OUTPUT_ROWS = 100;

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
function excerptOutput(heap: Heap, excerpt: Excerpt, state: RowState): Output {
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

function endingOf({ format, delimiter }: OutputSettings, { layout }: Group): string {
  if (layout === "rows" && format === "csv") return "txt";
  return format === "csv" && delimiter === "\t" ? "tsv" : format;
}

/** For a job that works out every group, and writes none. */
export function noOutputs({ columns }: Program): Target[] {
  return columns.groups.map(({ name }) => ({ group: name, open: () => ({ bind: () => [], write() {} }) }));
}

/** Writes one group to a file, and keeps its first rows. */
export interface PageOutput {
  readonly targets: readonly Target[];
  finish(stem: string): MadeOutput;
}

/** The main one comes first. */
export function pageOutputs(program: WritingProgram, output: OutputOptions): PageOutput[] {
  const groups = namesOf(program.columns.groups).sort(
    (left, right) => Number(right === DEFAULT_GROUP) - Number(left === DEFAULT_GROUP),
  );
  return groups.map((group, position) => {
    const file = new GrowingFile();
    const excerpt: Excerpt = { names: [], rows: [] };
    const style = styleOf(program, group, { output });
    const sink = encodingSink(style, (bytes) => file.add(bytes));
    const ending = `${position === 0 ? "mapped" : group}.${endingOf(style, findGroup(program, group))}`;
    return {
      targets: [program.write(group, style, sink), { group, open: (heap, state) => excerptOutput(heap, excerpt, state) }],
      finish: (stem) => ({ ...excerpt, group, file: { name: `${stem}-${ending}`, blob: file.finish() } }),
    };
  });
}
