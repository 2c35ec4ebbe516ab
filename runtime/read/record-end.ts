import type { ReadContext } from "../contracts/formats.js";
import { EMPTY_ROW, NO_FLAGS } from "../contracts/rows.js";
import { EMPTY, setCell, type Value } from "../memory/heap.js";
import { HeaderWatch } from "./header-watch.js";
import { has, textOfValue, toCell, type Values } from "./record-cells.js";
import { RowGate } from "./row-gate.js";
import { TableEnd } from "./table-end.js";

type TakeRecord = (values: Values, line: number) => void;

/** Hears which rows belong to the table, and takes none itself. */
class ListeningGate extends RowGate {
  private readonly hear: (line: number) => void;

  constructor(context: ReadContext, hear: (line: number) => void) {
    super(context, HeaderWatch);
    this.hear = hear;
  }

  override take(_row: Value, _count: number, line: number): void {
    this.hear(line);
  }
}

/** Applies `stopAt` and `skipFooter` to records. They wait unread, so a footer may have any keys and values. */
export class RecordEnd {
  private readonly context: ReadContext;
  private readonly tableEnd: TableEnd;
  private readonly waiting = new Map<number, Values>();
  private nextLine = 1;

  constructor(context: ReadContext, take: TakeRecord) {
    const passUpTo = (lastLine: number): void => {
      for (; this.nextLine <= lastLine; this.nextLine++) {
        take(this.waiting.get(this.nextLine)!, this.nextLine);
        this.waiting.delete(this.nextLine);
      }
    };
    this.context = context;
    this.tableEnd = new TableEnd(context, new ListeningGate(context, passUpTo));
  }

  get isDone(): boolean {
    return this.tableEnd.isDone;
  }

  /** `header` has the keys that are known so far. A record's first cell is the first of them that it has. */
  push(values: Values, line: number, header: Iterable<string>): void {
    const { heap, settings } = this.context;
    const keys = [...new Set([...header, ...Object.keys(values)])].filter((key) => has(values, key));
    // A cursor may use one object for all its rows.
    this.waiting.set(line, Object.fromEntries(keys.map((key) => [key, values[key]])));
    if (keys.every((key) => textOfValue(values[key], settings)?.trim() === "")) {
      this.tableEnd.take(EMPTY, 1, line, EMPTY_ROW, undefined);
      return;
    }
    const row = heap.spans(keys.length);
    for (const [position, key] of keys.entries())
      setCell(heap, row + 2 * position, toCell(heap, values[key], key, settings, false));
    this.tableEnd.take(row, keys.length, line, NO_FLAGS, undefined);
    // The heap may be recycled after any record.
    this.tableEnd.endBatch();
  }

  finish(): void {
    this.tableEnd.finish();
  }
}
