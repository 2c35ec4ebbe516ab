// A later stage has no cells of the input, and a bad row in it ends a run. The page goes on to find all such rows, and gives no result.

import { plainMessage } from "../../check/plain-message.js";
import type { BoundInput } from "../../contracts/columns.js";
import type { Program } from "../../contracts/program.js";
import type { RowState } from "../../contracts/row-state.js";
import type { Header, RowSink } from "../../contracts/rows.js";
import type { Fault } from "../../faults/fault.js";
import type { Value } from "../../memory/heap.js";
import { rowTexts } from "../../memory/text.js";
import type { Row } from "../messages.js";
import type { Complaint } from "./causes.js";
import type { Corrector } from "./corrector.js";

export class LateFaults {
  /** The first of each line. */
  readonly byLine = new Map<number, Fault>();

  watching(program: Program): Program {
    const reject = (fault: Fault): void => {
      if (fault.code !== "group-rejected" && !this.byLine.has(fault.place.line!)) this.byLine.set(fault.place.line!, fault);
    };
    return program.later ? { ...program, later: { ...program.later, reject } } : program;
  }

  /** A cell is marked only if it has both the name and the value that the later stage has refused. */
  complaintOf({ line, cells }: Row, { names }: BoundInput): Complaint {
    const fault = this.byLine.get(line)!;
    const { code, value, place } = fault;
    const named = names.indexOf(place.column ?? "");
    const position = cells[named]?.trim() === (value ?? "").trim() ? named : undefined;
    const allowed = fault.allowed?.();
    return { code, message: plainMessage(fault), value, position, ...(allowed && { allowed }) };
  }
}

/** Takes the place of the stages when the file is read once more, and hands over some of its rows with their corrections. */
export class RowPicker implements RowSink {
  private readonly state: RowState;
  private readonly corrector: Corrector;
  private readonly wanted: ReadonlyMap<number, unknown>;
  private readonly take: (row: Row) => void;
  private width = 0;

  constructor(state: RowState, corrector: Corrector, wanted: ReadonlyMap<number, unknown>, take: (row: Row) => void) {
    this.state = state;
    this.corrector = corrector;
    this.wanted = wanted;
    this.take = take;
  }

  begin(header: Header): void {
    this.width = header.names.length;
    this.corrector.begin(header);
  }

  row(row: Value, line: number): void {
    this.malformed(row, this.width, line);
  }

  malformed(row: Value, count: number, line: number): void {
    if (this.wanted.has(line)) this.take({ line, cells: this.corrector.correct(line, rowTexts(this.state.heap, row, count)) });
  }

  flush(): void {
    this.state.heap.recycle(this.state.heapFloor);
  }
}
