import { FIRST_KEY, HEAD_WORDS } from "./row-store.js";

/** Fewer rows are sorted by insertion. */
const FEWEST_FOR_RADIX = 48;
const DIGITS = 256;

/** Held rows, each with the word of its key that is being looked at. */
interface Keyed {
  readonly rows: Int32Array;
  readonly keys: Uint32Array;
}

function sortByInsertion({ rows, keys }: Keyed, start: number, end: number): void {
  for (let next = start + 1; next < end; next++) {
    const row = rows[next]!;
    const key = keys[next]!;
    let at = next;
    for (; at > start && keys[at - 1]! > key; at--) {
      rows[at] = rows[at - 1]!;
      keys[at] = keys[at - 1]!;
    }
    rows[at] = row;
    keys[at] = key;
  }
}

function dealByDigit(from: Keyed, to: Keyed, start: number, end: number, shift: number, places: Int32Array): void {
  const { rows, keys } = from;
  const { rows: dealtRows, keys: dealtKeys } = to;
  places.fill(0);
  for (let at = start; at < end; at++) places[(keys[at]! >>> shift) & 0xff]!++;
  for (let digit = 0, place = start; digit < DIGITS; digit++) {
    const count = places[digit]!;
    places[digit] = place;
    place += count;
  }
  for (let at = start; at < end; at++) {
    const place = places[(keys[at]! >>> shift) & 0xff]!++;
    dealtRows[place] = rows[at]!;
    dealtKeys[place] = keys[at]!;
  }
}

/** `differing` has the bits in which the keys differ. */
function sortByRadix(all: Keyed, spare: Keyed, start: number, end: number, differing: number, places: Int32Array): void {
  let [from, to] = [all, spare];
  for (let shift = 0; shift < 32; shift += 8) {
    if (((differing >>> shift) & 0xff) === 0) continue;
    dealByDigit(from, to, start, end, shift, places);
    [from, to] = [to, from];
  }
  if (from === all) return;
  all.rows.set(from.rows.subarray(start, end), start);
  all.keys.set(from.keys.subarray(start, end), start);
}

/** Loads one word of each key, or 0 where that has ended. Returns whether any key is longer still. */
function loadKeys(words: Int32Array, { rows, keys }: Keyed, start: number, end: number, word: number): boolean {
  let longest = 0;
  for (let at = start; at < end; at++) {
    const held = rows[at]!;
    const headWords = words[held + HEAD_WORDS]!;
    keys[at] = word < headWords ? words[held + word]! : 0;
    longest = Math.max(longest, headWords);
  }
  return longest > word + 1;
}

function differingBits(keys: Uint32Array, start: number, end: number): number {
  let bits = 0;
  for (let at = start + 1; at < end; at++) bits |= keys[at]! ^ keys[start]!;
  return bits;
}

/** Sorts held rows in place by the words of their keys, after so many. It is stable. Only rows that tie are looked at further. */
export function sortRows(words: Int32Array, rows: Int32Array, skipped: number): void {
  const all = { rows, keys: new Uint32Array(rows.length) };
  const spare = { rows: new Int32Array(rows.length), keys: new Uint32Array(rows.length) };
  const places = new Int32Array(DIGITS);
  const { keys } = all;
  const ties = [0, rows.length, FIRST_KEY + skipped];
  while (ties.length > 0) {
    const word = ties.pop()!;
    const end = ties.pop()!;
    const start = ties.pop()!;
    const goesOn = loadKeys(words, all, start, end, word);
    if (end - start < FEWEST_FOR_RADIX) sortByInsertion(all, start, end);
    else sortByRadix(all, spare, start, end, differingBits(keys, start, end), places);
    for (let first = start, at = start + 1; goesOn && at <= end; at++) {
      if (at < end && keys[at] === keys[first]) continue;
      if (at - first > 1) ties.push(first, at, word + 1);
      first = at;
    }
  }
}
