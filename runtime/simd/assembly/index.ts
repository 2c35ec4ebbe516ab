// AssemblyScript, compiled to ../binary.built.ts by `npm run build`. This module owns the memory, and every mapper has it.
export { scan } from "./scan";
export { isAscii } from "./text";
