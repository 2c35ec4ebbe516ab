import { isOpenCopy } from "../bind/layout.js";
import { columnsRead } from "../bind/needs.js";
import { CsvmapError, Fault } from "../errors.js";
import type { Job } from "../map/job.js";
import { EMPTY, type Value } from "../memory/heap.js";
import { fromText } from "../memory/text.js";
import { RowGate } from "./row-gate.js";

function cellText(value: unknown): string | undefined {
  if (value === null || value === undefined) return "";
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : value.toISOString();
  return ["string", "number", "bigint", "boolean"].includes(typeof value) ? String(value) : undefined;
}

/** Reads objects as rows. The first one's keys are the header, and each one's number is its line. */
export class RecordReader {
  private readonly job: Job;
  private readonly gate: RowGate;
  private readonly required: readonly string[];
  private readonly optional: readonly string[];
  private readonly copiesAll: boolean;
  private names: Set<string> | undefined;
  private line = 0;

  constructor(job: Job) {
    const { program, groups, settings } = job;
    const { required, optional } = columnsRead(program, groups);
    this.job = job;
    this.gate = new RowGate(job, settings);
    this.required = settings.columns ?? required;
    this.optional = settings.columns ? [] : optional;
    this.copiesAll =
      !settings.columns && program.steps.some((step) => isOpenCopy(step) && step.groups.some((group) => groups.includes(group)));
  }

  get isDone(): boolean {
    return this.names !== undefined && this.gate.remaining === 0;
  }

  push(record: unknown): void {
    const line = ++this.line;
    const kind = Object.prototype.toString.call(record).slice(8, -1);
    if (kind !== "Object")
      throw new CsvmapError("bad-record", `a record must be an object with a key for each column, not ${kind}`, { line });
    const values = record as Record<string, unknown>;
    // A class may hold its columns in getters.
    const has = (name: string): boolean => (name in Object.prototype ? Object.hasOwn(values, name) : name in values);
    const keys = [...Object.keys(values), ...(this.names ? [] : [...this.required, ...this.optional].filter(has))];
    // A key that turns up late, and that the mapping would use, makes a new header rather than being lost.
    const isNews = (key: string): boolean => !this.names!.has(key) && (this.copiesAll || this.optional.includes(key));
    if (!this.names || keys.some(isNews)) this.begin([...(this.names ?? []), ...keys]);
    if (this.isDone) return;

    const { heap } = this.job;
    const row = heap.spans(this.names!.size);
    let cell = row;
    let fault: Fault | undefined;
    for (const column of this.names!) {
      if (!has(column) && (this.copiesAll || this.required.includes(column)))
        fault ??= this.gate.short("the record lacks this key", column, line);
      const made = this.toValue(has(column) ? values[column] : undefined, column);
      if (made instanceof Fault) fault ??= made;
      const value = made instanceof Fault ? EMPTY : made;
      heap.words[cell++] = heap.words[value]!;
      heap.words[cell++] = heap.words[value + 1]!;
    }
    this.gate.takeRecord(row, line, fault);
  }

  finish(): void {
    if (!this.names) this.begin([...this.required, ...this.optional]);
  }

  private begin(names: readonly string[]): void {
    this.names = new Set(names);
    this.gate.begin({ input: undefined, line: this.line, names: [...this.names], dialect: undefined });
  }

  private toValue(value: unknown, column: string): Value | Fault {
    const text = cellText(value);
    if (text === undefined)
      return new Fault("bad-record", "a record's value must be text, a number, a boolean, a valid date or null", { column });
    try {
      return fromText(this.job.heap, text, { column });
    } catch (error) {
      if (error instanceof Fault) return error;
      throw error;
    }
  }
}
