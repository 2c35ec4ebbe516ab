import { KERNELS_HEX } from "./binary.built.js";

export type Scan = (
  start: number,
  end: number,
  marks: number,
  cells: number,
  cellLimit: number,
  rows: number,
  rowLimit: number,
) => number;

/** The exports of ./assembly/index.ts, where each is described. They take addresses in `memory`, and give 1 for true. */
export interface Kernels {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  readonly scan: Scan;
  isAscii(start: number, length: number): number;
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
    compiled ??= new WebAssembly.Module(decodeHex(KERNELS_HEX));
    const kernels = new WebAssembly.Instance(compiled).exports;
    hasWorked = true;
    return kernels;
  } catch {
    // The host forbids WebAssembly, lacks SIMD or limits the address space. If it has worked before, the shortage may pass.
    refusedUntil = hasWorked ? Date.now() + PAUSE_AFTER_SHORTAGE_MS : Number.POSITIVE_INFINITY;
    return undefined;
  }
}

const ZERO = 0x30;
const NINE = 0x39;
const LOWER_A = 0x61;

const digitValue = (code: number): number => (code <= NINE ? code - ZERO : code - LOWER_A + 10);

/** Modules are embedded in hex, because base64 hides their repeats from gzip. */
export function decodeHex(hex: string): Uint8Array {
  const bytes = new Uint8Array(hex.length / 2);
  for (let at = 0; at < bytes.length; at++)
    bytes[at] = 16 * digitValue(hex.charCodeAt(2 * at)) + digitValue(hex.charCodeAt(2 * at + 1));
  return bytes;
}
