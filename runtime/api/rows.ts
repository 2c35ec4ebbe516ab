import { findGroup } from "../contracts/groups.js";
import { objectOutput } from "../write/object-output.js";
import type { AnyRunOptions, Mapping } from "./mapping.js";
import { createPump } from "./pump.js";

/** Few enough rows at a time that they die young. */
const PIECE_BYTES = 1 << 15;

/** Written by hand because an async generator costs several promises for each row. */
export function toMappedRows<Row>(mapping: Mapping, source: unknown, options: AnyRunOptions = {}): AsyncIterableIterator<Row> {
  const { pull, close } = createPump<object>({
    mapping,
    source,
    options,
    pieceBytes: PIECE_BYTES,
    target: (take) => ({
      group: options.group,
      open: (heap) => objectOutput(heap, take, findGroup(mapping.program, options.group).nests === true, mapping.rowLiteral),
    }),
  });
  const { signal } = options;
  /** None once it is over. */
  let rows: object[] | undefined = [];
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
