import { createReadStream, openSync, writeSync } from "node:fs";
import { finished } from "node:stream/promises";
import { parse } from "csv-parse";
import { stringify } from "csv-stringify/sync";
import { outputs } from "./by-hand.mjs";
import { input } from "./shared.mjs";

const files = outputs.map(([path, header, map]) => ({ file: openSync(path, "w"), rows: [header.split(",")], map }));
const flush = ({ file, rows }) => writeSync(file, stringify(rows.splice(0)));
const parser = createReadStream(input).pipe(parse({ from_line: 2 }));
parser.on("data", (row) => {
  for (const target of files) if (target.rows.push(target.map(row)) === 500) flush(target);
});
await finished(parser);
files.forEach(flush);
