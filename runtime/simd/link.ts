import { decodeHex, type Kernels } from "./kernels.js";

// Declared here so that the runtime type-checks with the DOM's types, Node's, or both.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

const compiled = /* @__PURE__ */ new Map<string, object>();
/** They last as long as the memory does, which later runs may use again. */
const linked = /* @__PURE__ */ new WeakMap<Kernels, Map<string, unknown>>();

/** More kernels for the same memory. Each set is a module of its own, so that a mapper carries only those that it uses. */
export function linkKernels<Exports>(kernels: Kernels, hex: string): Exports {
  const sets = linked.get(kernels) ?? new Map<string, unknown>();
  linked.set(kernels, sets);
  if (!compiled.has(hex)) compiled.set(hex, new WebAssembly.Module(decodeHex(hex)));
  if (!sets.has(hex)) sets.set(hex, new WebAssembly.Instance(compiled.get(hex)!, { env: { memory: kernels.memory } }).exports);
  return sets.get(hex) as Exports;
}
