import { lanesOf } from "./shared";

function atLeast(block: v128, byte: u32): v128 {
  return i8x16.ge_u(block, i8x16.splat(i8(byte)));
}

/** The lanes whose byte cannot follow the three before it. */
function wrongLanes(at: u32): v128 {
  const block = v128.load(at);
  const previous = v128.load(at - 1);
  const continues = v128.andnot(atLeast(block, 0x80), atLeast(block, 0xc0));
  const mustContinue = v128.or(
    atLeast(previous, 0xc0),
    v128.or(atLeast(v128.load(at - 2), 0xe0), atLeast(v128.load(at - 3), 0xf0)),
  );
  const neverValid = v128.or(atLeast(block, 0xf5), v128.andnot(atLeast(block, 0xc0), atLeast(block, 0xc2)));
  // Four lead bytes allow only part of the usual range: the rest would be overlong, a surrogate, or past U+10FFFF.
  const ofThree = v128.bitselect(lanesOf(previous, 0xed), lanesOf(previous, 0xe0), atLeast(block, 0xa0));
  const ofFour = v128.bitselect(lanesOf(previous, 0xf4), lanesOf(previous, 0xf0), atLeast(block, 0x90));
  return v128.or(v128.or(v128.xor(continues, mustContinue), neverValid), v128.or(ofThree, ofFour));
}

/** Three zero bytes must come before the text, and 32 after it. */
export function isUtf8(start: u32, length: u32): bool {
  let wrong = i8x16.splat(0);
  for (let at = start; at <= start + length; at += 32) {
    const isPlain = i8x16.bitmask(v128.or(v128.load(at - 3), v128.or(v128.load(at), v128.load(at, 16)))) === 0;
    if (!isPlain) wrong = v128.or(wrong, v128.or(wrongLanes(at), wrongLanes(at + 16)));
  }
  return !v128.any_true(wrong);
}
