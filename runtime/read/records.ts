import { asFault, CsvmapError, Fault } from "../errors.js";
import type { Job } from "../map/job.js";
import { EMPTY, type Heap, type Value } from "../memory/heap.js";
import { fromText } from "../memory/text.js";
import type { RowGate } from "./row-gate.js";

const toValue = (heap: Heap, value: unknown, column: string): Value => {
  const plain = (value instanceof Date && value.toJSON()) || (value ?? "");
  if (!["string", "number", "bigint", "boolean"].includes(typeof plain))
    throw new Fault("bad-record", "a record's value must be text, a number, a boolean, a valid date or null", { column });
  return fromText(heap, `${plain}`, { column });
};

/** Reads objects as rows. The first one's keys are the header, and each one's number is its line. */
export const recordReader = (
  { groups, settings: { columns }, heap }: Job,
  gate: RowGate,
): ((step: IteratorResult<unknown, unknown>) => void) => {
  // Records go to one group.
  const group = groups[0]!;
  const required = columns ?? group.required;
  const optional = columns ? [] : group.optional;
  const names = new Set<string>();
  let line = 0;

  const begin = (more: readonly string[]): void => {
    for (const name of more) names.add(name);
    gate.begin({ line, names: [...names] });
  };

  return ({ done, value: record }) => {
    if (done && !line) begin([...required, ...optional]);
    if (done) return;
    line++;
    const kind = Object.prototype.toString.call(record).slice(8, -1);
    if (kind !== "Object") throw new CsvmapError("bad-record", `a record must be an object, not ${kind}`, { line });
    const values = record as Record<string, unknown>;
    // A class may hold its columns in getters.
    const has = (name: string): boolean => (name in Object.prototype ? Object.hasOwn(values, name) : name in values);
    const keys = Object.keys(values);
    if (line === 1) begin([...keys, ...[...required, ...optional].filter(has)]);
    // A key that turns up late, and that the mapping would use, makes a new header rather than being lost.
    else if (keys.some((key) => !names.has(key) && ((group.isOpen && !columns) || optional.includes(key)))) begin(keys);
    if (gate.isDone()) return;

    const row = heap.spans(names.size);
    let cell = row;
    let fault: Fault | undefined;
    for (const column of names) {
      let value = EMPTY;
      try {
        if (has(column)) value = toValue(heap, values[column], column);
        else if ((group.isOpen && !columns) || required.includes(column))
          fault ??= gate.short("the record lacks this key", column, line);
      } catch (error) {
        const own = asFault(error);
        fault ??= own;
      }
      heap.words[cell++] = heap.words[value]!;
      heap.words[cell++] = heap.words[value + 1]!;
    }
    gate.take(row, names.size, line, 0, fault);
  };
};
