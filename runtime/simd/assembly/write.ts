// The writers, as a module of their own.
export { writeCsv } from "./write-csv";
export { writeJson } from "./write-json";
