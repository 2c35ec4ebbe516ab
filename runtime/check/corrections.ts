import { lineOfEntry, type RowTable, type TakeRun } from "../contracts/batch.js";
import type { BoundInput } from "../contracts/columns.js";
import type { Bound, Program, RowStages, RowsRequest } from "../contracts/program.js";
import { type Header, NO_FLAGS } from "../contracts/rows.js";
import { badCorrection, unusedCorrection } from "../faults/catalogue/options.js";
import { longRow } from "../faults/catalogue/reading.js";
import { failure } from "../faults/error.js";
import { asFault, type Fault, together } from "../faults/fault.js";
import { NULL_ADDRESS, setCell, type Value } from "../memory/heap.js";
import { fromText, rowTexts } from "../memory/text.js";
import { settleInput } from "../options/settle.js";
import type { Corrections } from "../public-types.js";
import { Front, withFront } from "./front.js";
import { leaveOut } from "./left-out.js";

type BoundCode = Pick<Bound, "input" | "code">;

/** Lays corrections over the cells as they were read. The other cells stay what they are, as a sheet's numbers must. */
class Correcting extends Front {
  private readonly corrections: Corrections;
  private readonly nullValues: readonly string[];
  private names: readonly string[] = [];
  private readonly bound: () => BoundCode;
  private readonly usedLines = new Set<string>();

  constructor(next: RowStages, request: RowsRequest, corrections: Corrections, bound: () => BoundCode) {
    super(next, request);
    this.bound = bound;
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

  /** A correction vouches for the cells that it sets, and for a long row whose extra cells it leaves empty. */
  malformed(row: Value, count: number, line: number, fault: Fault): void {
    const { width, names, next } = this;
    const cells = Math.max(count, width);
    const isCorrected = this.corrections[line] !== undefined;
    if (isCorrected && !this.correct(row, cells, line)) return;
    // A blank that would be filled with a bad cell is mended with that one.
    const isSet = ({ code, wanted, place }: Fault): boolean =>
      [line, ...(code === "group-rejected" ? [Number(wanted)] : [])].some((where) =>
        names.some((name, at) => name === place.column && this.corrections[where]?.[at] !== undefined),
      );
    if (!isCorrected && !isSet(fault)) {
      next.malformed(row, count, line, fault);
      return;
    }
    const left = [fault, ...(fault.others ?? [])].filter((some) => some.code !== "long-row" && !isSet(some));
    const extra = rowTexts(this.request.state.heap, row + 2 * width, cells - width).filter((cell) => cell.trim() !== "");
    const wrong = together(left) ?? (extra.length > 0 ? longRow(count, width, extra.at(-1)!, [], false) : undefined);
    if (wrong) next.malformed(row, cells, line, wrong);
    else next.row(row, line, NO_FLAGS);
  }

  lookAhead(table: RowTable): TakeRun | undefined {
    const { heap } = this.request.state;
    for (let index = 0; index < table.count; index++)
      if (this.corrections[lineOfEntry(heap, table, index)] !== undefined) return undefined;
    return this.next.lookAhead?.(table);
  }

  override finish(): void {
    const unused = Object.keys(this.corrections).find((line) => !this.usedLines.has(line));
    if (unused !== undefined) this.request.state.warn(unusedCorrection().at({ line: Number(unused) }));
    super.finish();
  }

  /** Returns whether the row stays. */
  private correct(row: Value, count: number, line: number): boolean {
    const { heap } = this.request.state;
    const correction = this.corrections[line];
    this.usedLines.add(String(line));
    if (!correction) leaveOut(this.request, this.bound().input, this.bound().code, row, line);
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
  let bound: BoundCode;
  const bind: Program["rows"]["bind"] = (state, binding) => {
    bound = { input: binding as BoundInput, code: program.rows.bind(state, binding) };
    return bound.code;
  };
  const binding = { ...program, rows: { ...program.rows, bind } };
  return withFront(binding, (next, request) => new Correcting(next, request, corrections, () => bound));
}
