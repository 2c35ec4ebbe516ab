// What the scanner does besides for padding, an escape or a long delimiter. Each mask has a bit for each of 64 bytes.
import { blockBits, byteAt, lanesOf, Marks, SPACE, TAB, TRIMS } from "./shared";

// What the block before leaves to this one.
let delimiterEnd: u32 = 0;
let escapeCarry: u64 = 0;
let delimiterCarry: u64 = 0;
let rowCarry: u64 = 0;
let leadingCarry: u64 = 0;
let trailingCarry: u64 = 0;

export function beginAtRowStart(): void {
  delimiterEnd = 0;
  escapeCarry = delimiterCarry = leadingCarry = trailingCarry = 0;
  rowCarry = 1;
}

export function bitsOf(base: u32, byte: u32): u64 {
  return blockBits(
    lanesOf(v128.load(base), byte),
    lanesOf(v128.load(base, 16), byte),
    lanesOf(v128.load(base, 32), byte),
    lanesOf(v128.load(base, 48), byte),
  );
}

/** Of the places that have the delimiter's first byte, those where it begins. In `|||`, a `||` begins only once. */
export function wholeDelimiters(base: u32, candidates: u64, marks: Marks): u64 {
  const unused = u64(64 - 8 * marks.delimiterLength);
  let found: u64 = 0;
  for (let rest = candidates; rest !== 0; rest &= rest - 1) {
    const at = base + u32(ctz(rest));
    const begins = u32(at >= delimiterEnd) & u32((load<u64>(at) ^ marks.wholeDelimiter) << unused === 0);
    found |= u64(begins) << ctz(rest);
    delimiterEnd = begins ? at + marks.delimiterLength : delimiterEnd;
  }
  return found;
}

/** The bytes that follow an escape which is not escaped itself. */
export function escapedBytes(escapes: u64): u64 {
  let escaped = escapeCarry;
  for (let rest = escapes; rest !== 0; rest &= rest - 1) escaped |= (rest & -rest & ~escaped) << 1;
  escapeCarry = (escapes & ~escaped) >> 63;
  return escaped;
}

/** The runs of spaces that begin at one of the starts. Adding a start carries it through its run. */
function runsFrom(starts: u64, spaces: u64): u64 {
  return ((spaces + (starts & spaces)) ^ spaces) & spaces;
}

/** Where a quote opens other than at a cell's start, or text follows one that closes. */
export function strayBytes(base: u32, opens: u64, afterClose: u64, separators: u64, rowEnds: u64, marks: Marks): u64 {
  const trims = marks.padding === TRIMS;
  const delimiters = separators & ~rowEnds;
  const afterDelimiter = (delimiters << u64(marks.delimiterLength)) | delimiterCarry;
  const afterRowEnd = (rowEnds << 1) | rowCarry;
  const spaces =
    marks.padding !== 0 && (opens | afterClose | trailingCarry | u64(byteAt(base + 63) <= SPACE)) !== 0
      ? (bitsOf(base, SPACE) | bitsOf(base, TAB)) & ~separators
      : 0;
  const leading = runsFrom(afterDelimiter | (trims ? afterRowEnd : 0) | leadingCarry, spaces);
  const trailing = trims ? runsFrom(afterClose | trailingCarry, spaces) : 0;
  const mayOpen = afterDelimiter | afterRowEnd | (leading << 1) | leadingCarry | afterClose;
  const afterTrailing = ((trailing << 1) | trailingCarry) & ~spaces;
  delimiterCarry = delimiters >> u64(64 - marks.delimiterLength);
  rowCarry = rowEnds >> 63;
  leadingCarry = leading >> 63;
  trailingCarry = trailing >> 63;
  return (opens & ~mayOpen) | (afterClose & ~(separators | opens | trailing)) | (afterTrailing & ~separators);
}

function isSpace(at: u32): bool {
  return byteAt(at) === SPACE || byteAt(at) === TAB;
}

/** Takes padding, and the rest of a long delimiter, off a row's cells. Returns whether any cell changed. */
export function narrowCells(first: u32, last: u32, marks: Marks): bool {
  const delimiterRest = marks.delimiterLength - 1;
  const padding = marks.padding;
  let taken: u32 = 0;
  for (let cell = first; cell < last; cell += 8) {
    let start = load<u32>(cell) + (cell > first ? delimiterRest : 0);
    let end = load<u32>(cell, 4);
    if (padding === TRIMS || (padding !== 0 && cell > first)) while (isSpace(start) && start < end) start++;
    if (padding === TRIMS) while (isSpace(end - 1) && start < end) end--;
    taken |= (start ^ load<u32>(cell)) | (end ^ load<u32>(cell, 4));
    store<u32>(cell, start);
    store<u32>(cell, end, 4);
  }
  return taken !== 0;
}

export function areBlank(first: u32, last: u32): bool {
  for (let cell = first; cell < last; cell += 8) {
    for (let at = load<u32>(cell); at < load<u32>(cell, 4); at++) if (!isSpace(at)) return false;
  }
  return true;
}
