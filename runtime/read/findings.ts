import { cellsDropped } from "../faults/catalogue/layout.js";
import type { Fault, Warn } from "../faults/fault.js";

/** The warnings that are given once for each input. */
const ONCE = { shortRow: 1, repeatedHeader: 2, reorderedHeader: 4, swallowedRows: 8, excelText: 16 };

/** What a gate has seen of an input so far. It is plain numbers, so that threads can hand it on. */
export interface Seen {
  /** A bit for each warning that has been given. */
  warned: number;
  /** How many of the last rows break the table's shapes, and where they begin. */
  footerRows: number;
  footerLine: number;
  /** The rows that have lost cells under `longRows: truncate`. */
  cutRows: number;
  firstCutLine: number;
}

function nothingSeen(): Seen {
  return { warned: 0, footerRows: 0, footerLine: 0, cutRows: 0, firstCutLine: 0 };
}

/** Tells of what is odd in one input: at once but only the first time, or at its end. */
export class Findings {
  readonly seen = nothingSeen();
  private readonly warn: Warn;

  constructor(warn: Warn) {
    this.warn = warn;
  }

  tell(fault: Fault): void {
    this.warn(fault);
  }

  hasTold(kind: keyof typeof ONCE): boolean {
    return (this.seen.warned & ONCE[kind]) !== 0;
  }

  tellOnce(kind: keyof typeof ONCE, describe: () => Fault): void {
    if (this.hasTold(kind)) return;
    this.seen.warned |= ONCE[kind];
    this.warn(describe());
  }

  countCutRow(line: number): void {
    this.seen.cutRows++;
    this.seen.firstCutLine ||= line;
  }

  tellAtEnd(): void {
    const { cutRows, firstCutLine } = this.seen;
    if (cutRows > 0) this.warn(cellsDropped(cutRows).at({ line: firstCutLine }));
  }
}
