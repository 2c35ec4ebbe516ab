import { byteAt, CR, cellOf, copy, copyValue, endOf, firstLane, lanesOf, lineEndLanes, startOf, TAB, WriteTask } from "./shared";

// Style bits, as in write/simd-layout.ts.
const QUOTE_ALL: u32 = 1;
const QUOTE_EMPTY: u32 = 2;
const GUARD_FORMULAS: u32 = 4;
const QUOTE_BY_COLUMN: u32 = 8;
// An entry's own bits.
const ALWAYS_QUOTED: u32 = 1 << 29;
const QUOTED_UNLESS_NULL: u32 = 1 << 30;

/** The first two bytes of the full-width signs. */
const FULL_WIDTH_LEAD: u16 = 0xbcef;

function writeQuoted(to: u32, start: u32, end: u32, quote: u32): u32 {
  const quotes = i8x16.splat(i8(quote));
  let out = to;
  store<u8>(out++, quote);
  for (let at = start; at < end; ) {
    const block = v128.load(at);
    v128.store(out, block);
    const plain = min(firstLane(i8x16.eq(block, quotes)), end - at);
    out += plain;
    at += plain;
    if (plain < 16 && at < end) {
      store<u16>(out, quote * 0x101);
      out += 2;
      at++;
    }
  }
  store<u8>(out, quote);
  return out + 1;
}

/** Whether the cell holds a semicolon or a tab, at which a spreadsheet may split it. */
function maySplit(start: u32, end: u32): bool {
  for (let at = start; at < end; at += 16) {
    const block = v128.load(at);
    if (firstLane(v128.or(lanesOf(block, 0x3b), lanesOf(block, TAB))) < min<u32>(16, end - at)) return true;
  }
  return false;
}

function mayStartFormula(at: u32): bool {
  const first = byteAt(at);
  return first === 0x2b || first === 0x2d || first === 0x3d || first === 0x40 || first <= CR || load<u16>(at) === FULL_WIDTH_LEAD;
}

/** False only where no formula follows a comma, a semicolon or a tab, not even behind a quote. */
function mayHoldFormula(start: u32, end: u32): bool {
  for (let at = start; at < end; at += 16) {
    const block = v128.load(at);
    let separators = i8x16.bitmask(v128.or(lanesOf(block, 0x2c), v128.or(lanesOf(block, 0x3b), lanesOf(block, TAB))));
    for (; separators !== 0; separators &= separators - 1) {
      let next = at + ctz<u32>(separators) + 1;
      while (next < end && byteAt(next) === 0x22) next++;
      if (next < end && mayStartFormula(next)) return true;
    }
  }
  return false;
}

/** False only where a spreadsheet is sure to see no formula: other text, or a signed run of digits with one point. */
function mayBeFormula(start: u32, end: u32): bool {
  if (start === end) return false;
  const first = byteAt(start);
  if (first !== 0x2b && first !== 0x2d) return mayStartFormula(start) || mayHoldFormula(start, end);
  let points = 0;
  for (let at = start + 1; at < end; at++) {
    const byte = byteAt(at);
    if (byte - 0x30 > 9 && ((byte !== 0x2e && byte !== 0x2c) || points++ > 0)) return true;
  }
  return byteAt(end - 1) - 0x30 > 9;
}

/** False only where the first character is no white space. Beyond ASCII, only these lead bytes begin any. */
function mayBeBlank(start: u32): bool {
  const first = byteAt(start);
  return first <= 0x20 || first === 0xc2 || first - 0xe1 <= 2 || first === 0xef;
}

/**
 * Writes records as CSV rows, and returns the first one that it left: for lack of room, or to the plain writer.
 * A layout entry is three words: a source, the distance to the last of the neighbouring input cells that it stands for,
 * and the row flag under which their bytes can be copied as they are, or else the column's own quoting.
 */
export function writeCsv(first: u32, last: u32, stride: u32, task: WriteTask): u32 {
  const limit = task.limit;
  const layoutEnd = task.layoutEnd;
  const delimiter = task.delimiter;
  const quote = task.quote;
  const style = task.style;
  const delimiters = i8x16.splat(i8(delimiter));
  const quotes = i8x16.splat(i8(quote));
  for (let record = first; record < last; record += stride) {
    let out = copyValue(task.cursor, task.before);
    const plainRow = load<u32>(record, 4);
    for (let entry = task.layout; entry < layoutEnd; entry += 12) {
      let value = cellOf(record, load<i32>(entry));
      const lastValue = value + load<u32>(entry, 4);
      if (load<u32>(entry, 8) & plainRow) {
        const length = endOf(lastValue) - startOf(value);
        if (out + length > limit) return record;
        out = copy(out, startOf(value), length);
        store<u8>(out++, delimiter);
        continue;
      }
      do {
        const start = startOf(value);
        const length = endOf(value) - start;
        if (out + length * 2 > limit) return record;
        // Copies while it looks for a byte that needs quotes.
        let plain: u32 = 0;
        let step: u32;
        do {
          const block = v128.load(start + plain);
          v128.store(out + plain, block);
          step = firstLane(v128.or(lineEndLanes(block), v128.or(i8x16.eq(block, delimiters), i8x16.eq(block, quotes))));
          plain += step;
        } while (step === 16 && plain < length);
        let quoted = plain < length;
        if (style !== 0) {
          if (style & GUARD_FORMULAS && mayBeFormula(start, start + length)) return record;
          if (style & GUARD_FORMULAS && maySplit(start, start + length)) quoted = true;
          if (style & QUOTE_ALL || (style & QUOTE_EMPTY && length === 0)) quoted = true;
          if (style & QUOTE_BY_COLUMN) {
            const rule = load<u32>(entry, 8);
            const mayHoldText = rule === QUOTED_UNLESS_NULL && length > 0;
            if (mayHoldText && mayBeBlank(start)) return record;
            if (mayHoldText || rule === ALWAYS_QUOTED) quoted = true;
          }
        }
        out = quoted ? writeQuoted(out, start, start + length, quote) : out + length;
        store<u8>(out++, delimiter);
        value += 2;
      } while (value <= lastValue);
    }
    task.cursor = copyValue(out - 1, task.after);
  }
  return last;
}
