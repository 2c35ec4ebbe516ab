import { NO_BYTES } from "../base/bytes.js";
import { type Kernels, loadKernels } from "./kernels.js";

/** The kernels look at a few bytes before their input, and read and write some after it. */
const MARGIN = 64;
const TABLE_BYTES = 1 << 14;
const PAGE_BYTES = 1 << 16;
/** No change of encoding makes a text longer than this many times its size. */
const MOST_GROWTH = 3;

/** Kernels for bytes that lie in no heap. All runs share it, so what it gives is good only until it is used again. */
export class Workbench {
  readonly kernels: Kernels;
  /** Where the table, the input and the output lie. */
  readonly table = 0;
  readonly start = TABLE_BYTES + MARGIN;
  end = 0;
  out = 0;
  private memory: Uint8Array;

  constructor(kernels: Kernels) {
    this.kernels = kernels;
    this.memory = new Uint8Array(kernels.memory.buffer);
  }

  /** Puts the input in its place, with zeros around it. */
  load(bytes: Uint8Array, table = NO_BYTES): this {
    this.end = this.start + bytes.length;
    this.out = this.end + MARGIN;
    const lacking = this.out + MOST_GROWTH * bytes.length + MARGIN - this.memory.length;
    if (lacking > 0) {
      this.kernels.memory.grow(Math.ceil(lacking / PAGE_BYTES));
      this.memory = new Uint8Array(this.kernels.memory.buffer);
    }
    this.memory.set(table, this.table);
    this.memory.fill(0, this.end, this.out).set(bytes, this.start);
    return this;
  }

  /** Takes what a kernel returns. Nothing if it gave up. */
  output(end: number): Uint8Array | undefined {
    return end === 0 ? undefined : this.memory.subarray(this.out, end);
  }
}

/** A larger text would make the memory grow for good. */
const LARGEST_INPUT = 1 << 21;

let shared: Workbench | undefined;

/** The workbench with these bytes loaded. Nothing if the kernels cannot be had, or there are too many bytes. */
export function onWorkbench(bytes: Uint8Array, table?: Uint8Array): Workbench | undefined {
  if (bytes.length > LARGEST_INPUT) return undefined;
  const kernels = shared ? undefined : loadKernels();
  if (kernels) shared = new Workbench(kernels);
  return shared?.load(bytes, table);
}
