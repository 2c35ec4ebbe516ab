// Conditions and choices. A test's result is 1, 0 or declined.
import { endOf, startOf } from "../shared";
import { areEqual, areSameBytes, Batch, DECLINED, isBlank } from "./vectors";

export function blank(batch: Batch, out: u32, values: u32): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const value = load<i32>(values + slot);
    store<i32>(out + slot, value === DECLINED ? DECLINED : i32(isBlank(value)));
  }
}

// Where one text must be in another, as in batch/tests.ts.
const WHOLE: u32 = 0;
const AT_START: u32 = 1;
const AT_END: u32 = 2;

function has(value: u32, part: u32, where: u32): bool {
  if (where === WHOLE) return areEqual(value, part);
  const length = endOf(part) - startOf(part);
  if (length > endOf(value) - startOf(value)) return false;
  const last = where === AT_START ? startOf(value) : endOf(value) - length;
  for (let at = where === AT_END ? last : startOf(value); at <= last; at++)
    if (areSameBytes(at, startOf(part), length)) return true;
  return false;
}

export function find(batch: Batch, out: u32, values: u32, parts: u32, where: u32): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const value = load<i32>(values + slot);
    const part = load<i32>(parts + slot);
    store<i32>(out + slot, (value | part) === DECLINED ? DECLINED : i32(has(value, part, where)));
  }
}

/** For values and for tests. What is declined on the side that is not taken does not matter. */
export function pick(batch: Batch, out: u32, tests: u32, ifSo: u32, otherwise: u32): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const test = load<i32>(tests + slot);
    store<i32>(out + slot, select<i32>(load<i32>(ifSo + slot), load<i32>(otherwise + slot), test === 1) | (test >> 1));
  }
}
