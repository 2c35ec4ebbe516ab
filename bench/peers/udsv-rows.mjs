import { createReadStream } from "node:fs";
import { inferSchema, initParser } from "udsv";

export async function eachRow(path, take) {
  let parser;
  for await (const chunk of createReadStream(path, "utf8")) {
    parser ??= initParser(inferSchema(chunk));
    parser.chunk(chunk, parser.stringArrs, take);
  }
  parser.end();
}
