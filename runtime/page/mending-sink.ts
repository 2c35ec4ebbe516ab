import { type Header, NO_FLAGS, type RowSink } from "../contracts/rows.js";
import type { Fault } from "../faults/fault.js";
import type { Job } from "../job/job.js";
import { type Heap, setCell, type Value } from "../memory/heap.js";
import { fromText, rowTexts } from "../memory/text.js";
import type { Choices, Excerpt } from "./messages.js";

const EXCERPT_ROWS = 20;

/** Stands between the gate and the stages. It puts the user's corrections into their rows, and keeps the first rows to show. */
export class MendingSink implements RowSink {
  lastMalformed: Excerpt["rows"][number] | undefined;
  private readonly heap: Heap;
  private readonly next: RowSink;
  private readonly mends: Choices["mends"];
  private readonly excerpt: Excerpt;

  constructor(job: Job, mends: Choices["mends"], excerpt: Excerpt) {
    this.heap = job.state.heap;
    this.next = job.sink;
    this.mends = mends;
    this.excerpt = excerpt;
  }

  begin(header: Header): void {
    this.excerpt.names = header.names;
    this.next.begin(header);
  }

  row(row: Value, line: number, flags: number): void {
    const isMended = this.mend(row, line);
    this.keep(row, line);
    this.next.row(row, line, isMended ? NO_FLAGS : flags);
  }

  /** A correction vouches for the row, unless it leaves something in the cells that have no column. */
  malformed(row: Value, count: number, line: number, fault: Fault): void {
    const isMended = this.mend(row, line);
    this.keep(row, line);
    this.lastMalformed = { line, cells: rowTexts(this.heap, row, count) };
    const extra = this.lastMalformed.cells.slice(this.excerpt.names.length);
    if (isMended && extra.every((cell) => cell.trim() === "")) this.next.row(row, line, NO_FLAGS);
    else this.next.malformed(row, count, line, fault);
  }

  flush(): void {
    this.next.flush();
  }

  private mend(row: Value, line: number): boolean {
    const mend = this.mends.get(line);
    if (!mend) return false;
    for (const [position, text] of mend) setCell(this.heap, row + 2 * position, fromText(this.heap, text));
    return true;
  }

  private keep(row: Value, line: number): void {
    const { names, rows } = this.excerpt;
    if (rows.length < EXCERPT_ROWS) rows.push({ line, cells: rowTexts(this.heap, row, names.length) });
  }
}
