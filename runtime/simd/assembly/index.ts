// AssemblyScript, compiled to ../binary.built.ts by `npm run build`.
export { scan, scanAnyDialect } from "./scan";
export { changeCase, isAscii, slugify } from "./text";
export {
  fitsTable,
  fromSingleBytes,
  fromUtf16,
  keepNearHighBytes,
  needsNoQuotes,
  swapBytePairs,
  toSingleBytes,
  toUtf16,
} from "./transcode";
export { isUtf8 } from "./utf8";
export { writeCsv } from "./write-csv";
export { writeJson } from "./write-json";
