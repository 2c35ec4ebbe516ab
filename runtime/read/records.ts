import type { Group } from "../contracts/columns.js";
import type { ReadContext } from "../contracts/formats.js";
import { NO_FLAGS } from "../contracts/rows.js";
import { notRecord, recordLacksKey } from "../faults/catalogue/reading.js";
import { failure } from "../faults/error.js";
import { asFault, type Fault, together } from "../faults/fault.js";
import { EMPTY, type Heap, setCell } from "../memory/heap.js";
import type { InputSettings } from "../options/settle.js";
import { has, toCell, trimmed, type Values } from "./record-cells.js";
import { RecordEnd } from "./record-end.js";
import { RowGate } from "./row-gate.js";

/** Reads objects as rows. The first one's keys are the header, and each one's number is its line. */
export class RecordReader {
  private readonly heap: Heap;
  private readonly sink: ReadContext["sink"];
  private readonly settings: InputSettings;
  private readonly positionsRead: ReadContext["positionsRead"];
  private readonly gate: RowGate;
  private readonly recordEnd: RecordEnd | undefined;
  private readonly required: readonly string[];
  private readonly optional: readonly string[];
  /** The keys that stand in for an alias. */
  private readonly aliased: readonly string[];
  private readonly takesEveryKey: boolean;
  private readonly names = new Set<string>();
  /** The keys that the mapping reads. The others may hold anything. */
  private readKeys = new Set<string>();
  private line = 0;

  constructor(context: ReadContext, group: Pick<Group, "required" | "optional" | "isOpen">) {
    const { columns, aliases = {}, stopAt, skipFooter } = context.settings;
    const aliased = Object.values(aliases).flatMap((meaning) =>
      typeof meaning === "string" || Array.isArray(meaning) ? meaning : [],
    );
    this.heap = context.heap;
    this.sink = context.sink;
    this.settings = context.settings;
    this.positionsRead = context.positionsRead;
    // Records have their keys, so they cannot be misread as a file can.
    this.gate = new RowGate({ ...context, settings: { ...context.settings, detects: false } });
    if (stopAt !== undefined || skipFooter) this.recordEnd = new RecordEnd(context, (values, line) => this.take(values, line));
    this.required = columns ?? group.required;
    this.aliased = aliased;
    this.optional = columns ? [] : group.optional;
    this.takesEveryKey = group.isOpen && !columns;
  }

  get isDone(): boolean {
    return this.gate.isDone || this.recordEnd?.isDone === true;
  }

  push(record: unknown): void {
    const { recordEnd } = this;
    const line = ++this.line;
    const kind = Object.prototype.toString.call(record).slice("[object ".length, -1);
    if (kind !== "Object") throw failure(notRecord(kind), { line });
    const values = record as Values;
    if (line === 1) {
      const named = [...this.required, ...this.optional, ...this.aliased].filter((name) => has(values, name));
      this.begin([...Object.keys(values), ...named], line);
    }
    if (!recordEnd) this.take(values, line);
    else {
      recordEnd.push(values, line, this.names);
      if (recordEnd.isDone) recordEnd.finish();
    }
  }

  flush(): void {
    this.sink.flush();
  }

  end(): void {
    if (this.line === 0) this.begin([...this.required, ...this.optional], 0);
    this.recordEnd?.finish();
  }

  private begin(moreKeys: readonly string[], line: number): void {
    for (const key of moreKeys) this.names.add(key);
    const keys = [...this.names];
    const names = keys.map((key) => trimmed(key, this.settings));
    this.readKeys = new Set(this.positionsRead?.(names).map((position) => keys[position]!) ?? keys);
    this.gate.begin({ line, names });
  }

  private take(values: Values, line: number): void {
    if (this.gate.isDone) return;
    const keys = Object.keys(values);
    // A key that turns up late, and that the mapping would use, makes a new header rather than being lost.
    if (keys.some((key) => !this.names.has(key) && (this.takesEveryKey || this.optional.includes(key)))) this.begin(keys, line);
    this.takeRow(values, line);
  }

  private takeRow(values: Values, line: number): void {
    const { heap, gate, names } = this;
    const row = heap.spans(names.size);
    let cell = row;
    let lackFault: Fault | undefined;
    const faults: Fault[] = [];
    for (const column of names) {
      let value = EMPTY;
      try {
        if (has(values, column)) value = toCell(heap, values[column], column, this.settings, this.readKeys.has(column));
        else if (this.takesEveryKey || this.required.includes(column) || this.aliased.includes(column))
          lackFault ??= faults.length > 0 ? undefined : gate.widths.lackFault(recordLacksKey, column, line);
      } catch (error) {
        faults.push(asFault(error));
      }
      setCell(heap, cell, value);
      cell += 2;
    }
    gate.take(row, names.size, line, NO_FLAGS, lackFault ?? together(faults));
  }
}
