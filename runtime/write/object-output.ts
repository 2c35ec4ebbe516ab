import type { OutputColumn } from "../bind/binder.js";
import { Fault, show } from "../errors.js";
import type { Heap } from "../memory/heap.js";
import { toText } from "../memory/text.js";
import type { Header } from "../read/rows.js";
import { cellOf, type Output, refuseRepeats } from "./output.js";

/** Makes rows with an object literal, if a layout has just these names in this order. */
export interface RowMaker {
  readonly names: readonly string[];
  make(cells: readonly unknown[]): object;
}

/** A double holds any decimal this short. */
const SURE_DIGITS = 15;

const significantDigits = (text: string): string => text.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "");

function typed(text: string, type: "number" | "boolean", point: string): number | boolean | null {
  if (text.trim() === "") return null;
  return type === "boolean" ? text === "true" : Number(text.replace(point, "."));
}

/** Copies of one template share a shape, and own even a key named __proto__. */
function makerFor(names: readonly string[]): RowMaker["make"] {
  const template: Record<string, unknown> = Object.fromEntries(names.map((name) => [name, null]));
  return (cells) => {
    const row = { ...template };
    for (let position = 0; position < names.length; position++) row[names[position]!] = cells[position];
    return row;
  };
}

/** Makes an object of each row. */
export class ObjectOutput implements Output {
  checksRows = false;
  private readonly heap: Heap;
  private readonly take: (row: object) => void;
  private columns: readonly OutputColumn[] = [];
  private numbers: readonly OutputColumn[] = [];
  private readonly maker: RowMaker | undefined;
  private make: RowMaker["make"] = () => ({});

  constructor(heap: Heap, take: (row: object) => void, maker: RowMaker | undefined) {
    this.maker = maker;
    this.heap = heap;
    this.take = take;
  }

  bind(columns: readonly OutputColumn[], header: Header): void {
    refuseRepeats(columns, header);
    this.columns = columns;
    this.numbers = columns.filter(({ type }) => type === "number");
    this.checksRows = this.numbers.length > 0;
    const names = columns.map(({ name }) => name);
    this.make = this.maker && JSON.stringify(this.maker.names) === JSON.stringify(names) ? this.maker.make : makerFor(names);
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
    const { heap, columns, make, take } = this;
    const cells: unknown[] = columns.map(() => null);
    for (let record = firstRecord; record < end; record += recordSize) {
      for (let position = 0; position < columns.length; position++) {
        const { source, type, point } = columns[position]!;
        const text = toText(heap, cellOf(heap, record, source));
        cells[position] = type === "string" ? text : typed(text, type, point);
      }
      take(make(cells));
    }
  }

  begin(): void {}
  drain(): void {}
  finish(): void {}
}
