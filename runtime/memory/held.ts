import { ABSENT, bytesOf, type Heap, store, type Value } from "./heap.js";

/** A value that outlives its batch of rows. */
export interface Held {
  value: Value;
}

const HOLDERS = /* @__PURE__ */ new WeakMap<Heap, Held[]>();

function startHolding(heap: Heap): Held[] {
  const holders: Held[] = [];
  const { recycle } = heap;
  heap.recycle = (mark) => {
    const saved = holders.map(({ value }) => (value === ABSENT ? undefined : bytesOf(heap, value).slice()));
    recycle(mark);
    saved.forEach((bytes, index) => {
      if (bytes) holders[index]!.value = store(heap, bytes);
    });
  };
  HOLDERS.set(heap, holders);
  return holders;
}

/** Has the heap carry the holder's value over whenever it is recycled. */
export function hold<Holder extends Held>(heap: Heap, holder: Holder): Holder {
  (HOLDERS.get(heap) ?? startHolding(heap)).push(holder);
  return holder;
}
