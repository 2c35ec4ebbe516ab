import { lineOfEntry, type RowTable, type TakeRun } from "../contracts/batch.js";
import type { Program, RowStages, RowsRequest } from "../contracts/program.js";
import { type Header, NO_FLAGS } from "../contracts/rows.js";
import { badCorrection } from "../faults/catalogue/options.js";
import { longRow } from "../faults/catalogue/reading.js";
import { failure } from "../faults/error.js";
import { asFault, type Fault } from "../faults/fault.js";
import { NULL_ADDRESS, setCell, type Value } from "../memory/heap.js";
import { fromText, rowTexts } from "../memory/text.js";
import { settleInput } from "../options/settle.js";
import type { Corrections } from "../public-types.js";
import { Front, withFront } from "./front.js";

/** Lays corrections over the cells as they were read. The other cells stay what they are, as a sheet's numbers must. */
class Correcting extends Front {
  private readonly corrections: Corrections;
  private readonly nullValues: readonly string[];
  private names: readonly string[] = [];

  constructor(next: RowStages, request: RowsRequest, corrections: Corrections) {
    super(next, request);
    this.corrections = corrections;
    this.nullValues = settleInput(request.program.defaults.input, request.state.options.input).nullValues ?? [];
  }

  override begin(header: Header): void {
    this.names = header.names;
    super.begin(header);
  }

  row(row: Value, line: number, flags: number): void {
    if (this.corrections[line] === undefined) this.next.row(row, line, flags);
    else if (this.correct(row, this.width, line)) this.next.row(row, line, NO_FLAGS);
  }

  malformed(row: Value, count: number, line: number, fault: Fault): void {
    const correction = this.corrections[line];
    const { heap } = this.request.state;
    const width = Math.max(count, this.width);
    if (correction !== undefined && !this.correct(row, width, line)) return;
    const extra = correction ? rowTexts(heap, row + 2 * this.width, width - this.width).filter((cell) => cell.trim() !== "") : [];
    const isMended =
      fault.code === "long-row" || this.names.some((name, at) => name === fault.place.column && correction?.[at] !== undefined);
    if (!correction || !isMended) this.next.malformed(row, correction ? width : count, line, fault);
    else if (extra.length > 0) this.next.malformed(row, count, line, longRow(count, this.width, extra.at(-1)!, []));
    else this.next.row(row, line, NO_FLAGS);
  }

  lookAhead(table: RowTable): TakeRun | undefined {
    const { heap } = this.request.state;
    for (let index = 0; index < table.count; index++)
      if (this.corrections[lineOfEntry(heap, table, index)] !== undefined) return undefined;
    return this.next.lookAhead?.(table);
  }

  /** Returns whether the row stays. */
  private correct(row: Value, count: number, line: number): boolean {
    const { counts, state } = this.request;
    const { heap } = state;
    const correction = this.corrections[line];
    if (!correction) counts.skipped++;
    for (const [key, text] of Object.entries(correction ?? {})) {
      if (!/^\d+$/.test(key) || Number(key) >= count || typeof text !== "string")
        throw failure(badCorrection(key, count), { line });
      const cell = row + 2 * Number(key);
      try {
        if (this.nullValues.includes(text)) heap.words.fill(NULL_ADDRESS, cell, cell + 2);
        else setCell(heap, cell, fromText(heap, text));
      } catch (error) {
        throw failure(asFault(error), { line });
      }
    }
    return Boolean(correction);
  }
}

export function withCorrections(program: Program, corrections: Corrections): Program {
  return withFront(program, (next, request) => new Correcting(next, request, corrections));
}
