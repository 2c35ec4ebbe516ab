import { KERNELS_BASE64 } from "./binary.built.js";

/** The exports of ./assembly, where each is described. They take addresses in `memory`, and give 1 for true. */
export interface Kernels {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  scan(
    start: number,
    end: number,
    delimiter: number,
    quote: number,
    comment: number,
    cells: number,
    cellLimit: number,
    rows: number,
    rowLimit: number,
  ): number;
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

/** Kernels with a memory of their own. Without them the plain twins do the work, and the result is the same. */
export function loadKernels(): Kernels | undefined {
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

function decodeBase64(base64: string): Uint8Array {
  const characters = atob(base64);
  return new Uint8Array(characters.length).map((_, at) => characters.charCodeAt(at));
}
