import type { Header, RowSink } from "../../contracts/rows.js";
import type { Fault } from "../../faults/fault.js";
import type { Job } from "../../job/job.js";
import type { Heap, Value } from "../../memory/heap.js";
import { rowTexts } from "../../memory/text.js";
import type { Row } from "../messages.js";
import type { Corrector } from "./corrector.js";

const EXCERPT_ROWS = 20;
const MOST_USUAL_ROWS = 200;

/** Stands between the gate and the stages. It shows the corrector its rows before they are mapped, and keeps some for the page. */
export class RowWatch implements RowSink {
  /** These have their corrections. */
  readonly firstRows: Row[] = [];
  lastMalformed: Row | undefined;
  /** The first that have the right number of cells and no correction, by their lines. The run takes out those that are bad. */
  readonly usualRows = new Map<number, readonly string[]>();
  /** That of the last row which the user has not left out. */
  lastLine = 0;
  /** That of the first such row which has been padded. */
  firstShortLine: number | undefined;
  private readonly heap: Heap;
  private readonly next: RowSink;
  private readonly corrector: Corrector;
  private width = 0;
  private lastNamed = 0;

  constructor(job: Job, corrector: Corrector) {
    this.heap = job.state.heap;
    this.next = job.sink;
    this.corrector = corrector;
  }

  begin(header: Header): void {
    this.width = header.names.length;
    this.lastNamed = Math.max(
      0,
      header.names.findLastIndex((name) => name.trim() !== ""),
    );
    this.corrector.begin(header);
    this.next.begin(header);
  }

  row(row: Value, line: number, flags: number): void {
    const { heap, corrector } = this;
    if (corrector.has(line) || this.firstRows.length < EXCERPT_ROWS) this.see(row, this.width, line);
    if (!corrector.leftOut.has(line)) {
      this.lastLine = line;
      if (this.usualRows.size < MOST_USUAL_ROWS && !corrector.has(line)) this.usualRows.set(line, rowTexts(heap, row, this.width));
      // A cell that padding has made has no place in the heap.
      if (heap.words[row + 2 * this.lastNamed] === 0) this.firstShortLine ??= line;
    }
    this.next.row(row, line, flags);
  }

  malformed(row: Value, count: number, line: number, fault: Fault): void {
    this.lastMalformed = this.see(row, count, line);
    if (!this.corrector.leftOut.has(line)) this.lastLine = line;
    this.next.malformed(row, count, line, fault);
  }

  flush(): void {
    this.next.flush();
  }

  private see(row: Value, count: number, line: number): Row {
    const cells = this.corrector.correct(line, rowTexts(this.heap, row, count));
    if (this.firstRows.length < EXCERPT_ROWS)
      this.firstRows.push({ line, cells: Array.from({ length: this.width }, (_, position) => cells[position] ?? "") });
    return { line, cells };
  }
}
