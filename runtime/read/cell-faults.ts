import type { ReadContext } from "../contracts/formats.js";
import type { Header } from "../contracts/rows.js";
import { filledFromBadCell } from "../faults/catalogue/reading.js";
import type { Fault } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";
import { isBlank } from "../memory/text.js";

/** What is wrong with one of a row's cells. */
export interface CellFault {
  readonly position: number;
  readonly fault: Fault;
  /** It may be wrong, which is told once and rejects no row. */
  readonly isDoubt?: boolean;
}

/** Tells which of the faults of cells count: those in a column that the mapping reads. */
export class CellFaults {
  private readonly context: ReadContext;
  private readonly header: Header;
  /** Nothing if all are. */
  private readonly read: ReadonlySet<number> | undefined;
  private readonly filled: ReadonlySet<number>;
  /** The bad cells that `fillDown` would hand to the blanks below them, by position. */
  private readonly above = new Map<number, Fault>();
  private hasToldDoubt = false;

  constructor(context: ReadContext, header: Header) {
    // A column beyond the header has no name.
    const read = context.positionsRead?.([...header.names, ""]);
    this.context = context;
    this.header = header;
    this.read = read && new Set(read);
    this.filled = new Set(context.positionsFilled?.(header.names));
  }

  reads(position: number): boolean {
    return this.read?.has(position) !== false;
  }

  /** For each row that is not empty, in order. */
  of(row: Value, count: number, line: number, faults: readonly CellFault[] = []): Fault[] {
    const { heap, settings, warn } = this.context;
    const { names, input } = this.header;
    const counted: Fault[] = [];
    for (const [position, fault] of this.above) {
      if (position < count && !isBlank(heap, row + 2 * position)) this.above.delete(position);
      else counted.push(filledFromBadCell(fault));
    }
    for (const { position, fault, isDoubt } of faults) {
      if (position < 0 || !this.reads(position) || settings.nullValues?.includes(fault.value!)) continue;
      const placed = fault.at({ input, line, column: names[position] });
      if (isDoubt && !this.hasToldDoubt) warn(placed);
      this.hasToldDoubt ||= isDoubt === true;
      if (isDoubt) continue;
      counted.push(placed);
      if (this.filled.has(position)) this.above.set(position, placed);
    }
    return counted;
  }
}
