// Makes an object of every row, with a compiled mapper if one is named and else with uDSV, and writes a digest of them.
import { createReadStream, writeFileSync } from "node:fs";
import { catalogRow, reshapeRow } from "./by-hand.mjs";
import { input, secondOutput as mapper, output, workload } from "./shared.mjs";
import { eachRow } from "./udsv-rows.mjs";

const digest = { rows: 0, sampled: [] };
function take(row) {
  if (digest.rows++ % 997 === 0) digest.sampled.push(JSON.stringify(row));
}
const map = workload.startsWith("catalog") ? catalogRow : reshapeRow;
if (mapper) for await (const row of (await import(mapper)).mapRows(createReadStream(input))) take(row);
else await eachRow(input, (cells) => take(map(cells)));
writeFileSync(output, JSON.stringify(digest));
