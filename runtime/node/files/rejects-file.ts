import { concat, decode, encode } from "../../base/bytes.js";
import type { BoundInput } from "../../contracts/columns.js";
import { type HeapRow, type RowCells, textsOf } from "../../contracts/rows.js";
import type { Fault } from "../../faults/fault.js";
import { describeFault, type Voice } from "../../faults/wording.js";
import { KnownOpenings } from "../../write/reject-openings.js";
import { RejectsFormat, writeRestOfLine } from "../../write/rejects.js";
import { builtin } from "../system/builtins.js";
import type { Destination } from "../system/destination.js";

const BUFFER_BYTES = 1 << 18;

/** A row that waits, as a line of JSON. Its input is given by number. */
type WaitingRow = [input: number, opening: string, cells: string[]];

/** Writes a run's rejected rows. A later input may add columns to their header, so they wait in memory until the last has begun. */
export class RejectsFile {
  readonly destination: Destination;
  private readonly format: RejectsFormat;
  private readonly buffer = builtin("buffer").Buffer.alloc(BUFFER_BYTES);
  private readonly openings = new KnownOpenings((fault) => this.format.opening(fault));
  private length = 0;
  private readonly waiting: Uint8Array[] = [];
  private readonly hasHeader: boolean;
  private readonly inputs: BoundInput[] = [];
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
    this.inputs.push(input);
    if (this.inputsToCome === 1) this.drain();
    if (--this.inputsToCome > 0) return;
    if (this.hasHeader) this.pass(encode(this.format.header()));
    for (const bytes of this.waiting.splice(0)) {
      for (const line of decode(bytes).trimEnd().split("\n")) {
        const [number, opening, cells]: WaitingRow = JSON.parse(line);
        this.addLine(opening + this.format.rest(cells, this.inputs[number]!));
      }
    }
  }

  add(fault: Fault, cells: RowCells, input: BoundInput): void {
    if (this.length > BUFFER_BYTES / 2) this.drain();
    if (this.inputsToCome > 0) {
      const row: WaitingRow = [this.inputs.lastIndexOf(input), this.format.opening(fault), textsOf(cells)];
      this.addLine(`${JSON.stringify(row)}\n`);
    } else if (Array.isArray(cells) || !this.format.keepsOrder(input) || !this.addBytes(fault, cells)) {
      this.addLine(this.format.row(fault, textsOf(cells), input));
    }
  }

  drain(): void {
    if (this.length > 0) this.pass(this.buffer.subarray(0, this.length));
    this.length = 0;
  }

  private addLine(line: string): void {
    if (this.length + 3 * line.length <= BUFFER_BYTES) this.length += this.buffer.write(line, this.length);
    else {
      this.drain();
      this.pass(encode(line));
    }
  }

  /** Returns whether there was room. */
  private addBytes(fault: Fault, cells: HeapRow): boolean {
    const opened = this.openings.write(fault, this.buffer, this.length) ?? this.writeOpening(fault);
    if (opened === undefined) return false;
    const end = writeRestOfLine(cells, this.buffer, opened);
    if (end <= BUFFER_BYTES) this.length = end;
    return end <= BUFFER_BYTES;
  }

  private writeOpening(fault: Fault): number | undefined {
    const opening = this.format.opening(fault);
    return this.length + 3 * opening.length > BUFFER_BYTES ? undefined : this.length + this.buffer.write(opening, this.length);
  }

  private pass(bytes: Uint8Array): void {
    if (this.inputsToCome > 0) this.waiting.push(concat(bytes));
    else this.destination.write(bytes);
  }
}
