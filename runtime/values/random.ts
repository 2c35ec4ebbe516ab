import type { RowState } from "../contracts/row-state.js";

function mix(state: number, word: number): number {
  let bits = Math.imul(state ^ word, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/**
 * Depends only on the seed, the row's index and the place in the mapping, so threads and shards draw the same text.
 * It is not fit for secrets.
 */
export function randomText(state: RowState, place: number, size: number, characters: readonly string[]): string {
  const { seed, index } = state;
  // Two lanes, because 32 bits of state would repeat within a hundred thousand rows.
  let low = mix(mix(mix(1, seed), place), index);
  let high = mix(mix(mix(2, seed / 2 ** 32), index / 2 ** 32), place);
  let text = "";
  for (let drawn = 0; drawn < size; drawn++) {
    high = mix(high + 0x9e3779b9, low);
    low = mix(low + 0x7f4a7c15, high);
    text += characters[Math.floor(((low >>> 0) / 2 ** 32) * characters.length)];
  }
  return text;
}
