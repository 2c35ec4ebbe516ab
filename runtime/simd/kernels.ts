import { BINARY, BINARY_SHIFT } from "./binary.built.js";

/** The exports of ./assembly, where each is described. */
export interface Kernels {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  scan(...parameters: number[]): number;
  changeCase(start: number, length: number, out: number, firstLetter: number): number;
  isAscii(start: number, length: number): number;
  slugify(start: number, length: number, out: number): number;
  writeCsv(...parameters: number[]): number;
  writeJson(...parameters: number[]): number;
}

// Declared here so that the runtime type-checks with the DOM's types, Node's, or both.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels };
};

let compiled: object | null | undefined;

/** Kernels with a memory of their own, unless the host forbids WebAssembly, lacks SIMD or is out of address space. */
export const loadKernels = (): Kernels | undefined => {
  try {
    if (compiled === undefined) {
      compiled = null;
      compiled = new WebAssembly.Module(new Uint8Array(BINARY.length).map((_, at) => BINARY.charCodeAt(at) - BINARY_SHIFT));
    }
    return compiled ? new WebAssembly.Instance(compiled).exports : undefined;
  } catch {
    return undefined;
  }
};
