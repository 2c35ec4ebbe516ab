import type { RunOptions } from "../public-types.js";
import { ObjectOutput, type RowMaker } from "../write/object-output.js";
import { type Mapping, Pump } from "./pump.js";

/** Few enough rows at a time that they die young. */
const PIECE_BYTES = 1 << 15;

/** Written by hand because an async generator costs several promises for each row. */
export function toMappedRows<Row>(
  mapping: Mapping,
  maker: RowMaker | undefined,
  source: unknown,
  options: RunOptions = {},
): AsyncIterableIterator<Row> {
  const pump = new Pump<object>(
    mapping,
    source,
    options,
    (take) => ({ group: options.group, open: (heap) => new ObjectOutput(heap, take, maker) }),
    PIECE_BYTES,
  );
  const { signal } = options;
  let rows: object[] = [];
  let taken = 0;
  let isOver = false;
  let refill: Promise<void> | undefined;

  function next(): Promise<IteratorResult<Row>> {
    if (refill) return refill.then(next);
    if (taken < rows.length && !signal?.aborted) return Promise.resolve({ done: false, value: rows[taken++] as Row });
    if (isOver) return Promise.resolve({ done: true, value: undefined });
    refill = pump.pull().then(
      (more) => {
        [rows, taken, refill] = [isOver ? [] : more, 0, undefined];
        isOver ||= more.length === 0;
      },
      (error) => {
        [rows, refill, isOver] = [[], undefined, true];
        throw error;
      },
    );
    return refill.then(next);
  }

  return {
    next,
    return() {
      [rows, isOver] = [[], true];
      pump.close();
      return Promise.resolve({ done: true, value: undefined });
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
