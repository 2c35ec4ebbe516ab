import type { Group } from "../contracts/columns.js";
import { NO_FLAGS } from "../contracts/rows.js";
import { badRecordValue, notRecord, recordLacksKey } from "../faults/catalogue/reading.js";
import { failure } from "../faults/error.js";
import { asFault, type Fault } from "../faults/fault.js";
import { EMPTY, type Heap, setCell, type Value } from "../memory/heap.js";
import { fromText } from "../memory/text.js";
import { type ReadContext, RowGate } from "./row-gate.js";

function toValue(heap: Heap, value: unknown, column: string): Value {
  const isValidDate = value instanceof Date && !Number.isNaN(value.getTime());
  const plain = isValidDate ? value.toISOString() : (value ?? "");
  if (!["string", "number", "bigint", "boolean"].includes(typeof plain)) throw badRecordValue().at({ column });
  return fromText(heap, String(plain), { column });
}

/** A class may hold its columns in getters. */
function has(record: object, name: string): boolean {
  return name in Object.prototype ? Object.hasOwn(record, name) : name in record;
}

/** Reads objects as rows. The first one's keys are the header, and each one's number is its line. */
export class RecordReader {
  private readonly heap: Heap;
  private readonly gate: RowGate;
  private readonly required: readonly string[];
  private readonly optional: readonly string[];
  /** The keys that stand in for an alias. */
  private readonly aliased: readonly string[];
  private readonly takesEveryKey: boolean;
  private readonly names = new Set<string>();
  private line = 0;

  constructor(context: ReadContext, group: Group) {
    const { columns, aliases = {} } = context.settings;
    const aliased = Object.values(aliases).flatMap((meaning) =>
      typeof meaning === "string" || Array.isArray(meaning) ? meaning : [],
    );
    this.heap = context.heap;
    this.gate = new RowGate(context);
    this.required = columns ?? group.required;
    this.aliased = aliased;
    this.optional = columns ? [] : group.optional;
    this.takesEveryKey = group.isOpen && !columns;
  }

  get isDone(): boolean {
    return this.gate.isDone;
  }

  push(record: unknown): void {
    this.line++;
    const kind = Object.prototype.toString.call(record).slice("[object ".length, -1);
    if (kind !== "Object") throw failure(notRecord(kind), { line: this.line });
    const values = record as Record<string, unknown>;
    const keys = Object.keys(values);
    if (this.line === 1)
      this.begin([...keys, ...[...this.required, ...this.optional, ...this.aliased].filter((name) => has(values, name))]);
    // A key that turns up late, and that the mapping would use, makes a new header rather than being lost.
    else if (keys.some((key) => !this.names.has(key) && (this.takesEveryKey || this.optional.includes(key)))) this.begin(keys);
    if (!this.isDone) this.takeRow(values);
  }

  end(): void {
    if (this.line === 0) this.begin([...this.required, ...this.optional]);
  }

  private begin(moreNames: readonly string[]): void {
    for (const name of moreNames) this.names.add(name);
    this.gate.begin({ line: this.line, names: [...this.names] });
  }

  private takeRow(values: Record<string, unknown>): void {
    const { heap, gate, line, names } = this;
    const row = heap.spans(names.size);
    let cell = row;
    let firstFault: Fault | undefined;
    for (const column of names) {
      let value = EMPTY;
      try {
        if (has(values, column)) value = toValue(heap, values[column], column);
        else if (this.takesEveryKey || this.required.includes(column) || this.aliased.includes(column))
          firstFault ??= gate.lackFault(recordLacksKey, column, line);
      } catch (error) {
        const fault = asFault(error);
        firstFault ??= fault;
      }
      setCell(heap, cell, value);
      cell += 2;
    }
    gate.take(row, names.size, line, NO_FLAGS, firstFault);
  }
}
