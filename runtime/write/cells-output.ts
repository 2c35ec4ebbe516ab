import type { OutputColumn } from "../bind/binder.js";
import type { Heap } from "../memory/heap.js";
import { toText } from "../memory/text.js";
import { cellOf, type Output } from "./output.js";

export interface Sample {
  names: readonly string[];
  readonly rows: string[][];
}

/** Keeps a group's first rows as strings, for a preview. */
export class CellsOutput implements Output {
  readonly checksRows = false;
  private readonly heap: Heap;
  private readonly sample: Sample;
  private readonly most: number;
  private columns: readonly OutputColumn[] = [];

  constructor(heap: Heap, sample: Sample, most: number) {
    this.heap = heap;
    this.sample = sample;
    this.most = most;
  }

  bind(columns: readonly OutputColumn[]): void {
    this.columns = columns;
    this.sample.names = columns.map(({ name }) => name);
  }

  write(firstRecord: number, end: number, recordSize: number): void {
    const { heap, sample } = this;
    for (let record = firstRecord; record < end && sample.rows.length < this.most; record += recordSize) {
      sample.rows.push(this.columns.map(({ source }) => toText(heap, cellOf(heap, record, source))));
    }
  }

  begin(): void {}
  check(): void {}
  drain(): void {}
  finish(): void {}
}
