import { KERNELS_BASE64 } from "./binary.built.js";

export type Scan = (
  start: number,
  end: number,
  marks: number,
  cells: number,
  cellLimit: number,
  rows: number,
  rowLimit: number,
) => number;

/** The exports of ./assembly, where each is described. They take addresses in `memory`, and give 1 for true. */
export interface Kernels {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  readonly scan: Scan;
  readonly scanAnyDialect: Scan;
  fromSingleBytes(start: number, end: number, out: number, table: number): number;
  keepNearHighBytes(start: number, end: number, out: number): number;
  swapBytePairs(start: number, end: number): void;
  fromUtf16(start: number, end: number, out: number): number;
  toUtf16(start: number, end: number, out: number): number;
  toSingleBytes(start: number, end: number, out: number, table: number): number;
  fitsTable(record: number, sources: number, sourcesEnd: number, table: number): number;
  needsNoQuotes(record: number, sources: number, sourcesEnd: number, delimiter: number): number;
  changeCase(start: number, length: number, out: number, firstLetter: number): number;
  isAscii(start: number, length: number): number;
  isUtf8(start: number, length: number): number;
  slugify(start: number, length: number, out: number): number;
  writeCsv(firstRecord: number, end: number, stride: number, task: number): number;
  writeJson(firstRecord: number, end: number, stride: number, task: number): number;
}

// Declared here so that the runtime type-checks with the DOM's types, Node's, or both.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels };
};

/** Asking for memory that cannot be had makes V8 collect garbage several times, so that is not done for every run. */
const PAUSE_AFTER_SHORTAGE_MS = 60_000;

let compiled: object | undefined;
let hasWorked = false;
let refusedUntil = 0;

/** Those of runs that are over. Making new ones would take longer than a small run does. */
const spare: Kernels[] = [];
const MOST_SPARE = 2;
/** A memory that has grown is left to the garbage collector. */
const LARGEST_SPARE = 1 << 22;

/** Takes back kernels that nothing uses any more. What they held is wiped, so no run can see another's data. */
export function returnKernels(kernels: Kernels, usedBytes: number): void {
  const { buffer } = kernels.memory;
  if (spare.length === MOST_SPARE || buffer.byteLength > LARGEST_SPARE) return;
  new Uint8Array(buffer).fill(0, 0, usedBytes);
  spare.push(kernels);
}

/** Kernels with an empty memory of their own. Without them the plain twins do the work, and the result is the same. */
export function loadKernels(): Kernels | undefined {
  if (spare.length > 0) return spare.pop();
  if (Date.now() < refusedUntil) return undefined;
  try {
    compiled ??= new WebAssembly.Module(decodeBase64(KERNELS_BASE64));
    const kernels = new WebAssembly.Instance(compiled).exports;
    hasWorked = true;
    return kernels;
  } catch {
    // The host forbids WebAssembly, lacks SIMD or limits the address space. If it has worked before, the shortage may pass.
    refusedUntil = hasWorked ? Date.now() + PAUSE_AFTER_SHORTAGE_MS : Number.POSITIVE_INFINITY;
    return undefined;
  }
}

export function decodeBase64(base64: string): Uint8Array {
  const characters = atob(base64);
  return new Uint8Array(characters.length).map((_, at) => characters.charCodeAt(at));
}
