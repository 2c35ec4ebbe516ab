// AssemblyScript, compiled to ../binary.built.ts by `npm run build`.
export { scan } from "./scan";
export { changeCase, isAscii, slugify } from "./text";
export { isUtf8 } from "./utf8";
export { writeCsv } from "./write-csv";
export { writeJson } from "./write-json";
