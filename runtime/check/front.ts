import type { RowTable, TakeRun } from "../contracts/batch.js";
import type { Program, RowStages, RowsRequest } from "../contracts/program.js";
import type { Header } from "../contracts/rows.js";
import type { Fault } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";

/** Stands before a program's first stage, and hands everything on. A subclass looks at the rows on their way. */
export abstract class Front implements RowStages {
  protected readonly next: RowStages;
  protected readonly request: RowsRequest;
  protected width = 0;

  constructor(next: RowStages, request: RowsRequest) {
    this.next = next;
    this.request = request;
  }

  abstract row(row: Value, line: number, flags: number): void;
  abstract malformed(row: Value, count: number, line: number, fault: Fault): void;
  abstract lookAhead(table: RowTable): TakeRun | undefined;

  begin(header: Header): void {
    this.width = header.names.length;
    this.next.begin(header);
  }

  resume(header: Header): void {
    this.width = header.names.length;
    this.next.resume(header);
  }

  startsGroup(row: Value, line: number): boolean | undefined {
    return this.next.startsGroup(row, line);
  }

  writeRecords(): void {
    this.next.writeRecords();
  }

  flush(): void {
    this.next.flush();
  }

  releasing(): Iterable<void> {
    return this.next.releasing?.() ?? [];
  }

  finish(): void {
    this.next.finish();
  }
}

export function withFront(program: Program, front: (next: RowStages, request: RowsRequest) => Front): Program {
  const { rows } = program;
  const lead = (request: RowsRequest): RowStages => front(rows.stages.lead(request), request);
  return { ...program, rows: { ...rows, stages: { ...rows.stages, lead } } };
}
