// Shortcuts for common cells. Those with an `out` write `length` bytes there, or return false and leave the cell to JavaScript.
import { laneBits, lanesOf } from "./shared";

/** The lanes from `first` on, for `count` bytes. */
function inRange(block: v128, first: u32, count: u32): v128 {
  return i8x16.lt_u(i8x16.sub(block, i8x16.splat(i8(first))), i8x16.splat(i8(count)));
}

export function flipCase(block: v128, firstLetter: u32): v128 {
  return v128.xor(block, v128.and(inRange(block, firstLetter, 26), i8x16.splat(0x20)));
}

/** A bit for each of the next 32 bytes that is still part of the cell. */
export function within(remaining: u32): u32 {
  return u32((u64(1) << u64(min<u32>(remaining, 32))) - 1);
}

/** For ASCII: flips the case of the 26 letters from `firstLetter`. */
export function changeCase(start: u32, length: u32, out: u32, firstLetter: u32): bool {
  for (let at: u32 = 0; at < length; at += 32) {
    const low = v128.load(start + at);
    const high = v128.load(start + at, 16);
    if (laneBits(low, high) & within(length - at)) return false;
    v128.store(out + at, flipCase(low, firstLetter));
    v128.store(out + at, flipCase(high, firstLetter), 16);
  }
  return true;
}

function wordLanes(lowered: v128): v128 {
  return v128.or(inRange(lowered, 0x61, 26), inRange(lowered, 0x30, 10));
}

function gapLanes(block: v128): v128 {
  return v128.or(lanesOf(block, 0x20), lanesOf(block, 0x2d));
}

/** For ASCII words with one space or dash between them, whose slug is as long as they are. */
export function slugify(start: u32, length: u32, out: u32): bool {
  let afterGap: u32 = 1;
  for (let at: u32 = 0; at < length; at += 32) {
    const low = flipCase(v128.load(start + at), 0x41);
    const high = flipCase(v128.load(start + at, 16), 0x41);
    const cell = within(length - at);
    const gaps = laneBits(gapLanes(low), gapLanes(high)) & cell;
    if ((cell & ~(gaps | laneBits(wordLanes(low), wordLanes(high)))) | (gaps & ((gaps << 1) | afterGap))) return false;
    afterGap = gaps >> (min<u32>(length - at, 32) - 1);
    v128.store(out + at, v128.bitselect(i8x16.splat(0x2d), low, gapLanes(low)));
    v128.store(out + at, v128.bitselect(i8x16.splat(0x2d), high, gapLanes(high)), 16);
  }
  return afterGap === 0;
}

export function isAscii(start: u32, length: u32): bool {
  let high: u32 = 0;
  for (let at: u32 = 0; at < length; at += 32)
    high |= laneBits(v128.load(start + at), v128.load(start + at, 16)) & within(length - at);
  return high === 0;
}
