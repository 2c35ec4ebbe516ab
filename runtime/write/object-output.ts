import type { OutputColumn } from "../bind/binder.js";
import { Fault, show } from "../errors.js";
import type { Heap } from "../memory/heap.js";
import { toText } from "../memory/text.js";
import type { Header } from "../read/rows.js";
import { cellOf, type Output, refuseRepeats } from "./output.js";

export type RowObject = Record<string, string | number | boolean | null>;

/** A double holds any decimal this short. */
const SURE_DIGITS = 15;

const significantDigits = (text: string): string => text.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "");

/** Makes an object of each row. */
export class ObjectOutput implements Output {
  checksRows = false;
  private readonly heap: Heap;
  private readonly take: (row: RowObject) => void;
  private columns: readonly OutputColumn[] = [];
  private numbers: readonly OutputColumn[] = [];
  private template: RowObject = {};

  constructor(heap: Heap, take: (row: RowObject) => void) {
    this.heap = heap;
    this.take = take;
  }

  bind(columns: readonly OutputColumn[], header: Header): void {
    refuseRepeats(columns, header);
    this.columns = columns;
    this.numbers = columns.filter(({ type }) => type === "number");
    this.checksRows = this.numbers.length > 0;
    // Copies of one template share a shape, and own even a key named __proto__.
    this.template = Object.fromEntries(columns.map(({ name }) => [name, null]));
  }

  check(record: number): void {
    const { heap } = this;
    for (const { name, source, point } of this.numbers) {
      const cell = cellOf(heap, record, source);
      if (heap.words[cell + 1]! - heap.words[cell]! <= SURE_DIGITS) continue;
      const text = toText(heap, cell);
      const number = Number(text.replace(point, "."));
      if (Number.isFinite(number) && significantDigits(number.toExponential()) === significantDigits(text)) continue;
      throw new Fault(
        "unwritable-value",
        `a JavaScript number cannot hold ${show(text)} exactly; round it with scale, or write text`,
        { column: name },
        text,
      );
    }
  }

  write(firstRecord: number, end: number, recordSize: number): void {
    const { heap, columns, template } = this;
    for (let record = firstRecord; record < end; record += recordSize) {
      const row = { ...template };
      for (let position = 0; position < columns.length; position++) {
        const { name, source, type, point } = columns[position]!;
        const text = toText(heap, cellOf(heap, record, source));
        if (type === "string") row[name] = text;
        else if (text.trim() !== "") row[name] = type === "boolean" ? text === "true" : Number(text.replace(point, "."));
      }
      this.take(row);
    }
  }

  begin(): void {}
  drain(): void {}
  finish(): void {}
}
