import { byteLength, bytesOf, type Heap, store, type Value } from "../memory/heap.js";

/** Lists of neighbouring cells, moved out of the heap so that they outlast their batch. */
export class Parcel {
  private readonly bytes: Uint8Array;
  private readonly lengths: Int32Array;

  constructor(heap: Heap, rows: readonly { readonly row: Value; readonly width: number }[]) {
    const lengths: number[] = [];
    heap.open();
    for (const { row, width } of rows) {
      for (let cell = row; cell < row + 2 * width; cell += 2) {
        heap.appendValue(cell);
        lengths.push(byteLength(heap, cell));
      }
    }
    this.bytes = bytesOf(heap, heap.close()).slice();
    this.lengths = Int32Array.from(lengths);
  }

  /** A cell counts for a byte more than its text, as it did in the input. */
  get size(): number {
    return this.bytes.length + this.lengths.length;
  }

  /** Puts the cells back, all as neighbours, and returns the first. */
  unpack(heap: Heap): Value {
    const stored = store(heap, this.bytes);
    const first = heap.spans(this.lengths.length);
    let address = heap.words[stored]!;
    this.lengths.forEach((length, index) => {
      heap.words[first + 2 * index] = address;
      address += length;
      heap.words[first + 2 * index + 1] = address;
    });
    return first;
  }
}
