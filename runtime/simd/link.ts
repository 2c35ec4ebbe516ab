import { decodeBase64, type Kernels } from "./kernels.js";

// Declared here so that the runtime type-checks with the DOM's types, Node's, or both.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

const compiled = new Map<string, object>();
/** They last as long as the memory does, which later runs may use again. */
const linked = new WeakMap<Kernels, Map<string, unknown>>();

/** More kernels for the same memory. Each set is a module of its own, so that a mapper carries only those that it uses. */
export function linkKernels<Exports>(kernels: Kernels, base64: string): Exports {
  const sets = linked.get(kernels) ?? new Map<string, unknown>();
  linked.set(kernels, sets);
  if (!compiled.has(base64)) compiled.set(base64, new WebAssembly.Module(decodeBase64(base64)));
  if (!sets.has(base64))
    sets.set(base64, new WebAssembly.Instance(compiled.get(base64)!, { env: { memory: kernels.memory } }).exports);
  return sets.get(base64) as Exports;
}
