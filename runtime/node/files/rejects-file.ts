import { encode } from "../../base/bytes.js";
import type { BoundInput } from "../../contracts/columns.js";
import type { Fault } from "../../faults/fault.js";
import type { Voice } from "../../faults/wording.js";
import { describeFault } from "../../faults/wording.js";
import { RejectsFormat } from "../../write/rejects.js";
import type { Destination } from "../system/destination.js";

const ROWS_PER_WRITE = 1024;

/** Writes a run's rejected rows. A later input may add columns to their header, so they wait in memory until the last has begun. */
export class RejectsFile {
  readonly destination: Destination;
  private readonly format: RejectsFormat;
  private readonly waiting: string[] = [];
  private readonly hasHeader: boolean;
  private inputsToCome: number;

  constructor(
    destination: Destination,
    { inputCount, voice, hasHeader }: { inputCount: number; voice: Voice; hasHeader: boolean },
  ) {
    this.hasHeader = hasHeader;
    this.destination = destination;
    this.format = new RejectsFormat((fault) => describeFault(fault, voice));
    this.inputsToCome = inputCount;
  }

  begin(input: BoundInput): void {
    this.format.begin(input);
    if (--this.inputsToCome === 0 && this.hasHeader) this.destination.write(encode(this.format.header()));
  }

  add(fault: Fault, cells: readonly string[], input: BoundInput): void {
    if (this.waiting.push(this.format.row(fault, cells, input)) >= ROWS_PER_WRITE) this.drain();
  }

  drain(): void {
    if (this.inputsToCome > 0) return;
    const rows = this.waiting.splice(0);
    for (let at = 0; at < rows.length; at += ROWS_PER_WRITE)
      this.destination.write(encode(rows.slice(at, at + ROWS_PER_WRITE).join("")));
  }
}
