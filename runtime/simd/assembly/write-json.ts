import { byteAt, CR, cellOf, copyValue, endOf, firstLane, LF, lanesOf, SPACE, startOf, TAB, WriteTask } from "./shared";

const QUOTE: u32 = 0x22;
const BACKSLASH: u32 = 0x5c;
const NULL_TEXT: u32 = 0x6c6c756e;

// As `SimdForm`, in contracts/output.ts.
const TEXT: u32 = 0;
const LITERAL: u32 = 1;

/** The letter after the backslash, or 0 for a control character that needs the plain writer. */
function escapeLetter(byte: u32): u32 {
  if (byte >= SPACE) return byte;
  return byte === LF ? 0x6e : byte === CR ? 0x72 : byte === TAB ? 0x74 : 0;
}

/** Returns where the string ends, or 0 if it gave up. */
function writeString(to: u32, start: u32, end: u32): u32 {
  let out = to;
  store<u8>(out++, QUOTE);
  for (let at = start; at < end; ) {
    const block = v128.load(at);
    v128.store(out, block);
    const marks = v128.or(lanesOf(block, QUOTE), lanesOf(block, BACKSLASH));
    const plain = min(firstLane(v128.or(marks, i8x16.lt_u(block, i8x16.splat(i8(SPACE))))), end - at);
    out += plain;
    at += plain;
    if (plain < 16 && at < end) {
      const letter = escapeLetter(byteAt(at++));
      if (letter === 0) return 0;
      store<u16>(out, BACKSLASH | (letter << 8));
      out += 2;
    }
  }
  store<u8>(out, QUOTE);
  return out + 1;
}

/** A number with a point or a decimal comma, a boolean, or a blank. */
function writeLiteral(out: u32, start: u32, end: u32): u32 {
  if (start === end || byteAt(start) - 0x21 > 0x5e) {
    store<u32>(out, NULL_TEXT);
    return out + 4;
  }
  for (let at = start; at < end; at++) store<u8>(out + at - start, byteAt(at) === 0x2c ? 0x2e : byteAt(at));
  return out + end - start;
}

/** Gives up, as `writeString` does, on text that may be only white space. */
function writeValue(out: u32, start: u32, end: u32, form: u32): u32 {
  if (form === LITERAL || (form !== TEXT && start === end)) return writeLiteral(out, start, end);
  return form === TEXT || byteAt(start) - 0x21 <= 0x5e ? writeString(out, start, end) : 0;
}

/** Like writeCsv. A layout entry is three words: a source, the text before the value, and its form. */
export function writeJson(first: u32, last: u32, stride: u32, task: WriteTask): u32 {
  const limit = task.limit;
  const layoutEnd = task.layoutEnd;
  for (let record = first; record < last; record += stride) {
    let out = copyValue(task.cursor, task.before);
    for (let entry = task.layout; entry < layoutEnd; entry += 12) {
      const value = cellOf(record, load<i32>(entry));
      const key = load<u32>(entry, 4);
      const start = startOf(value);
      const end = endOf(value);
      if (out + endOf(key) - startOf(key) + (end - start) * 2 > limit) return record;
      out = copyValue(out, key);
      out = writeValue(out, start, end, load<u32>(entry, 8));
      if (out === 0) return record;
    }
    task.cursor = copyValue(out, task.after);
  }
  return last;
}
