// Each kernel declines a text that it is not sure of, or has no room for.
import { byteAt, copyValue, endOf, laneBits, startOf } from "../shared";
import { flipCase, slugify, within } from "../text";
import { ABSENT, Batch, DECLINED, isBlank, isContinuation, seal, skipSpace, withoutLastSpace } from "./vectors";

/** As in memory/heap.ts. */
const EMPTY: i32 = 2;
const DASH_BYTE: u32 = 0x2d;
// What a character becomes in a slug, as in values/slug.ts.
const DROPPED: u32 = 1;
const GAP: u32 = 2;
const DASH: u32 = 3;

/** As `isCaseless` in values/casing.ts. */
function isCaseless(lead: u32, second: u32): bool {
  return lead === 0xe0 || (lead === 0xe2 && second <= 0x82) || (lead >= 0xe3 && lead <= 0xed && lead !== 0xea);
}

function leadLanes(block: v128): v128 {
  return i8x16.ge_u(block, i8x16.splat(i8(0xc0)));
}

/** Changes the ASCII letters, and then each longer character. `table` has the counterpart of each code point below U+0800, or 0. */
function changeCase(start: u32, length: u32, to: u32, firstLetter: u32, table: u32): bool {
  for (let at: u32 = 0; at < length; at += 16) v128.store(to + at, flipCase(v128.load(start + at), firstLetter));
  for (let block: u32 = 0; block < length; block += 32) {
    let leads = laneBits(leadLanes(v128.load(start + block)), leadLanes(v128.load(start + block, 16))) & within(length - block);
    for (; leads !== 0; leads &= leads - 1) {
      const at = block + ctz<u32>(leads);
      const lead = byteAt(start + at);
      const second = byteAt(start + at + 1);
      if (lead >= 0xe0) {
        if (!isCaseless(lead, second)) return false;
        continue;
      }
      const code: u32 = load<u16>(table + (((lead & 0x1f) << 7) | ((second & 0x3f) << 1)));
      if (code === 0) return false;
      store<u16>(to + at, 0x80c0 | (code >> 6) | ((code & 0x3f) << 8));
    }
  }
  return true;
}

export function changeCases(batch: Batch, out: u32, values: u32, firstLetter: u32, table: u32): void {
  let top = batch.top;
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const value = load<i32>(values + slot);
    store<i32>(out + slot, value);
    if (value <= ABSENT) continue;
    const start = startOf(value);
    const length = endOf(value) - start;
    const fits = top + length < batch.limit;
    if (fits && changeCase(start, length, top + 8, firstLetter, table)) top = seal(top, top + 8 + length, out + slot);
    else store<i32>(out + slot, DECLINED);
  }
  batch.top = top;
}

/** Returns where the slug ends, or 0 at a character that `kinds` does not have yet. */
function slugifyByTable(start: u32, end: u32, first: u32, kinds: u32): u32 {
  let to = first;
  let between = DROPPED;
  for (let at = start; at < end; ) {
    let code = byteAt(at++);
    if (code >= 0xe0) return 0;
    if (code >= 0x80) code = ((code & 0x1f) << 6) | (byteAt(at++) & 0x3f);
    const kind = byteAt(kinds + code);
    if (kind === 0) return 0;
    if (kind <= DASH) between = max(between, kind);
    else {
      if (between === DASH || (between === GAP && to > first)) store<u8>(to++, DASH_BYTE);
      between = DROPPED;
      store<u8>(to++, kind);
    }
  }
  if (between === DASH) store<u8>(to++, DASH_BYTE);
  return to;
}

export function slugs(batch: Batch, out: u32, values: u32, kinds: u32): void {
  let top = batch.top;
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const value = load<i32>(values + slot);
    store<i32>(out + slot, value);
    if (value === DECLINED || isBlank(value)) continue;
    const start = startOf(value);
    const length = endOf(value) - start;
    let slugEnd: u32 = 0;
    if (top + length < batch.limit)
      slugEnd = slugify(start, length, top + 8) ? top + 8 + length : slugifyByTable(start, start + length, top + 8, kinds);
    if (slugEnd === 0) store<i32>(out + slot, DECLINED);
    else top = seal(top, slugEnd, out + slot);
  }
  batch.top = top;
}

export function trim(batch: Batch, out: u32, values: u32): void {
  let top = batch.top;
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const value = load<i32>(values + slot);
    store<i32>(out + slot, value <= ABSENT ? value : top >> 2);
    if (value <= ABSENT) continue;
    const start = skipSpace(startOf(value), endOf(value));
    store<u32>(top, start);
    store<u32>(top, withoutLastSpace(start, endOf(value)), 4);
    top += 8;
  }
  batch.top = top;
}

function codePointCount(value: u32): u32 {
  let count: u32 = 0;
  for (let at = startOf(value), end = endOf(value); at < end; at++) count += u32(!isContinuation(byteAt(at)));
  return count;
}

/** Brings each text to `size` characters, with `filler` on one side. That is absent if the size must be right as it is. */
export function pad(batch: Batch, out: u32, values: u32, size: u32, filler: i32, isAtEnd: bool): void {
  const mostPadding = u64(size) * u64(endOf(filler) - startOf(filler));
  let top = batch.top;
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const value = load<i32>(values + slot);
    store<i32>(out + slot, DECLINED);
    if (value <= ABSENT) continue;
    let count = codePointCount(value);
    if (count === size) store<i32>(out + slot, value);
    if (count >= size || filler === ABSENT || mostPadding + u64(top + endOf(value) - startOf(value)) >= u64(batch.limit)) continue;
    let to = isAtEnd ? copyValue(top + 8, value) : top + 8;
    for (; count < size; count++) to = copyValue(to, filler);
    top = seal(top, isAtEnd ? to : copyValue(to, value), out + slot);
  }
  batch.top = top;
}

function skipCodePoints(start: u32, end: u32, count: u32): u32 {
  let at = start;
  for (let left = count; left > 0 && at < end; left--) for (at++; at < end && isContinuation(byteAt(at)); ) at++;
  return at;
}

/** A `first` below zero counts from the end. A blank stays as it is. */
export function substring(batch: Batch, out: u32, values: u32, first: i32, length: u32): void {
  let top = batch.top;
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const value = load<i32>(values + slot);
    store<i32>(out + slot, value);
    if (value === DECLINED || isBlank(value)) continue;
    const start = skipCodePoints(startOf(value), endOf(value), first < 0 ? max(0, i32(codePointCount(value)) + first) : first);
    store<u32>(top, start);
    store<u32>(top, skipCodePoints(start, endOf(value), length), 4);
    store<u32>(out + slot, top >> 2);
    top += 8;
  }
  batch.top = top;
}

/** Joins two vectors with a separator, unless one of the two is blank. */
export function joinFilled(batch: Batch, out: u32, firsts: u32, separators: u32, seconds: u32): void {
  let top = batch.top;
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const first = load<i32>(firsts + slot);
    const separator = load<i32>(separators + slot);
    const second = load<i32>(seconds + slot);
    store<i32>(out + slot, DECLINED);
    if ((first | separator | second) === DECLINED) continue;
    const length = endOf(first) - startOf(first) + endOf(separator) - startOf(separator) + endOf(second) - startOf(second);
    if (isBlank(second)) store<i32>(out + slot, isBlank(first) ? EMPTY : first);
    else if (isBlank(first)) store<i32>(out + slot, second);
    else if (top + length < batch.limit)
      top = seal(top, copyValue(copyValue(copyValue(top + 8, first), separator), second), out + slot);
  }
  batch.top = top;
}

/** `parts` is a list of vectors. */
export function join(batch: Batch, out: u32, parts: u32, partsEnd: u32): void {
  let top = batch.top;
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    let to = top + 8;
    let part = parts;
    for (; part < partsEnd; part += 4) {
      const value = load<i32>(load<u32>(part) + slot);
      if (value === DECLINED || to + endOf(value) - startOf(value) > batch.limit) break;
      to = copyValue(to, value);
    }
    if (part < partsEnd) store<i32>(out + slot, DECLINED);
    else top = seal(top, to, out + slot);
  }
  batch.top = top;
}
