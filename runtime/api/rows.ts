import { findGroup } from "../contracts/groups.js";
import { objectOutput } from "../write/object-output.js";
import type { AnyRunOptions, Mapping } from "./mapping.js";
import { createPump, type Pump } from "./pump.js";

/** Few enough rows at a time that they die young. */
export const PIECE_BYTES = 1 << 15;

export function toMappedRows<Row>(mapping: Mapping, source: unknown, options: AnyRunOptions = {}): AsyncIterableIterator<Row> {
  const pump = createPump<object>({
    mapping,
    source,
    options,
    pieceBytes: PIECE_BYTES,
    target: (take) => ({
      group: options.group,
      open: (heap) => objectOutput(heap, take, findGroup(mapping.program, options.group).nests === true, mapping.rowLiteral),
    }),
  });
  return iterate(pump, options.signal) as AsyncIterableIterator<Row>;
}

/** Written by hand because an async generator costs several promises for each row. */
export function iterate<Row>({ pull, close }: Pump<Row>, signal: AbortSignal | undefined): AsyncIterableIterator<Row> {
  /** None once it is over. */
  let rows: Row[] | undefined = [];
  let taken = 0;
  let refill: Promise<void> | undefined;

  const next = (): Promise<IteratorResult<Row>> => {
    if (refill) return refill.then(next, next);
    if (!rows) return Promise.resolve({ done: true, value: undefined });
    if (taken < rows.length && !signal?.aborted) return Promise.resolve({ done: false, value: rows[taken++] as Row });
    refill = pull().then(
      (more) => {
        rows &&= more;
        taken = 0;
        refill = undefined;
      },
      (error) => {
        rows = undefined;
        refill = undefined;
        throw error;
      },
    );
    return refill.then(next);
  };

  const iterator: AsyncIterableIterator<Row> = {
    next,
    async return() {
      rows = undefined;
      close();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}
