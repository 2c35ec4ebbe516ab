import { openSync, writeSync } from "node:fs";
import { outputs } from "./by-hand.mjs";
import { input } from "./shared.mjs";
import { eachRow } from "./udsv-rows.mjs";

const cell = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
const files = outputs.map(([path, header, map]) => ({ file: openSync(path, "w"), pending: `${header}\n`, map }));
await eachRow(input, (row) => {
  for (const target of files) {
    const cells = target.map(row);
    let text = cell(cells[0]);
    for (let at = 1; at < cells.length; at++) text += `,${cell(cells[at])}`;
    target.pending += `${text}\n`;
    if (target.pending.length < 65536) continue;
    writeSync(target.file, target.pending);
    target.pending = "";
  }
});
for (const { file, pending } of files) writeSync(file, pending);
