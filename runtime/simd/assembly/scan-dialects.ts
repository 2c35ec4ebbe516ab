// The scanner for dialects with escapes, comments, padding or a long delimiter, as a module of its own.
export { scanAnyDialect } from "./scan";
