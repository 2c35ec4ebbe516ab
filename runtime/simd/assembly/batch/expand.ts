// Makes the rows of a batch from those of the scanner's table, as rows/expand.ts does for one.
import { endOf, startOf, VERBATIM } from "../shared";
import { areSameBytes, skipSpace, withoutLastSpace } from "./vectors";

/** An expansion for one input, as it lies in memory. batch/expander.ts fills it in, in this order. */
export class Expansion {
  /** A made row's bytes, and the offset in it of the cell that differs. */
  rowBytes: u32;
  own: u32;
  /** Absent if the rows are made from columns. */
  separator: u32;
  /** A list of the offsets of the cells that every made row has. */
  kept: u32;
  /** A list of the offsets of the cells that the rows are made from, each with its column's name. It follows the other list. */
  taken: u32;
  takenEnd: u32;
  /** The table of made rows, and where its room ends. */
  table: u32;
  tableLimit: u32;
}

function startRow(plan: Expansion, source: u32, entry: u32, row: u32): void {
  for (let kept = plan.kept, to = row, end = plan.taken; kept < end; kept += 4, to += 8)
    store<u64>(to, load<u64>(source + load<u32>(kept)));
  v128.store(entry, i32x4(row >> 2, plan.rowBytes >> 3, 0, 0));
}

function search(separator: u32, from: u32, end: u32): u32 {
  const length = endOf(separator) - startOf(separator);
  const first = i8x16.splat(load<i8>(startOf(separator)));
  for (let at = from; at + length <= end; ) {
    const passed = ctz<u32>(i8x16.bitmask(i8x16.eq(v128.load(at), first)) | 0x8000);
    at += passed;
    if (at + length <= end && areSameBytes(at, startOf(separator), length)) return at;
    at++;
  }
  return end;
}

/** Each of these returns how many rows it has made, or 0 if there are more than `room`. */
function byPieces(plan: Expansion, source: u32, entry: u32, row: u32, room: u32): u32 {
  const cell = source + load<u32>(plan.takenEnd - 8);
  const end = load<u32>(cell, 4);
  let count: u32 = 0;
  for (let from = load<u32>(cell); from < end || count === 0; ) {
    const stop = search(plan.separator, from, end);
    const start = skipSpace(min(from, end), stop);
    const made = row + count * plan.rowBytes;
    const isLastChance = count === 0 && from >= end;
    from = stop + endOf(plan.separator) - startOf(plan.separator);
    if (start === stop && !isLastChance) continue;
    if (count === room) return 0;
    startRow(plan, source, entry + 16 * count++, made);
    store<u32>(made + plan.own, start);
    store<u32>(made + plan.own, withoutLastSpace(start, stop), 4);
  }
  return count;
}

function byColumns(plan: Expansion, source: u32, entry: u32, row: u32, room: u32): u32 {
  let count: u32 = 0;
  for (let taken = plan.taken; taken < plan.takenEnd; taken += 8) {
    if (count === room) return 0;
    const made = row + count * plan.rowBytes;
    startRow(plan, source, entry + 16 * count++, made);
    store<u64>(made + plan.own, load<u64>(load<u32>(taken, 4) << 2));
    store<u64>(made + plan.own, load<u64>(source + load<u32>(taken)), 8);
  }
  return count;
}

/**
 * Expands rows until the table is full, and returns how many. Their cells go to `cells`, which has room for a full table.
 * `ends` gets the number of made rows up to each. A row that is not routine makes none, nor does one that no table could hold.
 */
export function expand(plan: Expansion, first: u32, last: u32, cells: u32, ends: u32): u32 {
  const room = (plan.tableLimit - plan.table) >> 4;
  let made: u32 = 0;
  let entry = first;
  for (; entry < last; entry += 16) {
    if (load<u32>(entry, 12) <= VERBATIM) {
      const source = load<u32>(entry) << 2;
      const to = plan.table + 16 * made;
      const row = cells + made * plan.rowBytes;
      const count =
        plan.separator === 0 ? byColumns(plan, source, to, row, room - made) : byPieces(plan, source, to, row, room - made);
      if (count === 0 && made > 0) break;
      made += count;
    }
    store<u32>(ends + ((entry - first) >> 2), made);
  }
  return (entry - first) >> 4;
}
