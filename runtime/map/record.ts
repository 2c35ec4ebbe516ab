import type { Heap, Value } from "../memory/heap.js";

/** A function, so that `heap.words` is read after the value is made: making it may replace the array. */
export const setWord = (heap: Heap, word: number, value: Value): void => {
  heap.words[word] = value;
};
