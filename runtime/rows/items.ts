import { FIRST_STEP_WORD, ROW_WORD } from "../contracts/output.js";
import type { Items } from "../contracts/program.js";
import type { RowState } from "../contracts/row-state.js";
import { EMPTY } from "../memory/heap.js";
import { NOT_YET } from "../memory/packed.js";

/**
 * For `rows`. A record has equal parts: one where the steps work, and then one with the results of each item.
 * Such a part's first word tells whether its item holds.
 */
export function itemsOf(itemCount: number): (state: RowState) => Items {
  return (state) => {
    const { heap } = state;
    const items: Items = {
      work({ code, input }, record, workOne) {
        const size = input.recordSize / (1 + itemCount);
        const row = heap.words[record + ROW_WORD]!;
        const holding = code.items!(row, record);
        if (holding.includes(true)) code.share?.(row, record);
        for (let item = 0, part = record + size; item < itemCount; item++, part += size) {
          heap.words[part] = holding[item] ? EMPTY : NOT_YET;
          if (!holding[item]) continue;
          state.item = item;
          workOne(record);
          heap.words.copyWithin(part + FIRST_STEP_WORD, record + FIRST_STEP_WORD, record + size);
        }
      },
      queue({ input: { recordSize } }, record, queueOne) {
        const size = recordSize / (1 + itemCount);
        // The record itself may lie where the first row is to be queued.
        const spare = heap.region(items, 4 * recordSize) >> 2;
        heap.words.copyWithin(spare, record, record + recordSize);
        let hasAny = false;
        for (let part = spare + size; part < spare + recordSize; part += size) {
          if (heap.words[part] === NOT_YET) continue;
          heap.words.copyWithin(spare + FIRST_STEP_WORD, part + FIRST_STEP_WORD, part + size);
          queueOne(spare);
          hasAny = true;
        }
        return hasAny;
      },
    };
    return items;
  };
}
