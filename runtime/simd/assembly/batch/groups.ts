// Row groups in a batch. `heads` has for each row the slot of its group's first row.
import { ABSENT, areEqual, Batch, DECLINED, DROPPED, isBlank, LEFT, numberAt, READY, storeLeast, storeSum } from "./vectors";

// In the order of `KINDS`, in batch/groups.ts.
const SUM: u32 = 0;
const MIN: u32 = 1;

const NO_SLOT: u32 = 0xffff_ffff;
/** A group of fewer rows is quicker one by one than with a rest. */
const FEWEST_SPLIT: u32 = 24;

function leave(batch: Batch, from: u32, to: u32): void {
  for (let slot = from; slot < to; slot += 4) store<u32>(batch.fates + slot, LEFT);
}

function haveOneKey(keys: u32, keysEnd: u32, slot: u32, other: u32): bool {
  for (let part = keys; part < keysEnd; part += 4)
    if (!areEqual(load<u32>(load<u32>(part) + slot), load<u32>(load<u32>(part) + other))) return false;
  return true;
}

/**
 * `keys` is a list of vectors. A row leaves if one of them declines it.
 * A row that has left may belong to the group on either side of it, and so may the rows outside of the batch.
 */
export function findHeads(batch: Batch, heads: u32, keys: u32, keysEnd: u32): void {
  const fates = batch.fates;
  let head: u32 = 0;
  let previous: u32 = 0;
  let followsUnknown = true;
  for (let part = keys; part < keysEnd; part += 4)
    for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4)
      if (load<i32>(load<u32>(part) + load<u32>(at)) === DECLINED) store<u32>(fates + load<u32>(at), LEFT);
  for (let slot: u32 = 0, end = batch.slotsEnd; slot < end; slot += 4) {
    const fate = load<u32>(fates + slot);
    if (fate === LEFT) followsUnknown = true;
    else if (fate === READY) {
      if (followsUnknown) store<u32>(fates + head, LEFT);
      else if (!haveOneKey(keys, keysEnd, previous, slot)) head = slot;
      previous = slot;
      followsUnknown = false;
    }
    store<u32>(heads + slot, head);
  }
  store<u32>(fates + head, LEFT);
}

function findRestsIn(batch: Batch, heads: u32, rests: u32, keys: u32, keysEnd: u32, first: u32, end: u32): void {
  let previous = NO_SLOT;
  let rest = NO_SLOT;
  for (let slot = first; slot < end; slot += 4) {
    const fate = load<u32>(batch.fates + slot);
    const goesOn =
      fate === DROPPED ? rest !== NO_SLOT : fate === READY && previous !== NO_SLOT && haveOneKey(keys, keysEnd, previous, slot);
    if (fate !== DROPPED) previous = select<u32>(slot, NO_SLOT, fate === READY);
    rest = goesOn ? min(rest, slot) : NO_SLOT;
    store<u32>(heads + slot, min(rest, slot));
    store<u32>(rests + slot, u32(goesOn));
    if (!goesOn) store<u32>(batch.fates + slot, LEFT);
  }
}

/**
 * Splits the groups that would leave. A row that may start a group still does, but the rows that follow it with its key stay,
 * as a rest. `rests` gets a 1 for those rows.
 */
export function findRests(batch: Batch, heads: u32, rests: u32, keys: u32, keysEnd: u32): void {
  const end = batch.slotsEnd;
  for (let slot: u32 = 0; slot < end; slot += 4) {
    if (load<u32>(batch.fates + slot) !== LEFT) continue;
    const head = load<u32>(heads + slot);
    while (slot + 4 < end && load<u32>(heads + slot, 4) === head) slot += 4;
    if (slot - head >= 4 * FEWEST_SPLIT) findRestsIn(batch, heads, rests, keys, keysEnd, head, slot + 4);
  }
}

/** A group leaves as a whole. */
export function leaveTogether(batch: Batch, heads: u32): void {
  const end = batch.slotsEnd;
  for (let slot: u32 = 0; slot < end; slot += 4) {
    if (load<u32>(batch.fates + slot) !== LEFT) continue;
    const head = load<u32>(heads + slot);
    while (slot + 4 < end && load<u32>(heads + slot, 4) === head) slot += 4;
    leave(batch, head, slot + 4);
  }
}

export function dropAllButHeads(batch: Batch, heads: u32, rests: u32): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const isWritten = load<u32>(heads + slot) === slot && load<u32>(rests + slot) === 0;
    if (!isWritten && load<u32>(batch.fates + slot) === READY) store<u32>(batch.fates + slot, DROPPED);
  }
}

/** Whether a group takes the row's cell. The row leaves if that is not known. */
function takes(batch: Batch, slot: u32, cells: u32, tests: u32): bool {
  const test = load<i32>(tests + slot);
  const cell = load<i32>(cells + slot);
  if (test === 0) return false;
  if ((test | cell) !== DECLINED) return !isBlank(cell);
  store<u32>(batch.fates + slot, LEFT);
  return false;
}

// The results below stand at each group's head. The heads that are selected come before their other rows.

export function count(batch: Batch, out: u32, heads: u32, cells: u32, tests: u32): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const head = load<u32>(heads + slot);
    const element = numberAt(out, head);
    store<f64>(element, select<f64>(0, load<f64>(element), head === slot) + f64(u32(takes(batch, slot, cells, tests))));
    store<f64>(element, 1, 8);
  }
}

export function total(batch: Batch, out: u32, heads: u32, cells: u32, tests: u32, numbers: u32, kind: u32): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const head = load<u32>(heads + slot);
    const element = numberAt(out, head);
    const number = numberAt(numbers, slot);
    if (head === slot) v128.store(element, f64x2.splat(0));
    if (!takes(batch, slot, cells, tests)) continue;
    if (load<f64>(element, 8) === 0) v128.store(element, v128.load(number));
    else if (kind === SUM) storeSum(element, element, number, 1);
    else storeLeast(element, element, number, kind === MIN ? 1 : -1);
    if (isNaN(load<f64>(element))) store<u32>(batch.fates + slot, LEFT);
  }
}

export function choose(batch: Batch, out: u32, heads: u32, cells: u32, tests: u32, takesLast: bool): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const head = load<u32>(heads + slot);
    if (head === slot) store<i32>(out + head, ABSENT);
    if (takes(batch, slot, cells, tests) && (takesLast || load<i32>(out + head) === ABSENT))
      store<i32>(out + head, load<i32>(cells + slot));
  }
}

/** Gives each row its group's result. */
export function spread(batch: Batch, results: u32, heads: u32, isNumber: bool): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const head = load<u32>(heads + slot);
    if (isNumber) v128.store(numberAt(results, slot), v128.load(numberAt(results, head)));
    else store<i32>(results + slot, load<i32>(results + head));
  }
}
