// node read-workbook.mjs WORKBOOK.xlsx [SHEET]
// Feeds a sheet's rows to a mapper as records, and prints the CSV. The first row must name the columns.
// The library reads a formula's last result, and gives an empty cell where that is an error such as #N/A.
import { pipeline } from "node:stream/promises";
import { readSheet } from "read-excel-file/node";
import { mapStream } from "./mappers/shop.mjs";

const [file, sheet = 1] = process.argv.slice(2);

/** Excel shows 15 digits, and stores more: 0.1 + 0.2 would be 0.30000000000000004. */
const asShown = (cell) => (typeof cell === "number" && !Number.isInteger(cell) ? Number(cell.toPrecision(15)) : cell);

try {
  const [header = [], ...rows] = await readSheet(file, sheet, { trim: false });
  const names = header.map((name, position) => String(name ?? `column${position + 1}`));
  const repeated = names.find((name, position) => names.indexOf(name) !== position);
  if (repeated !== undefined) throw new Error(`two columns are called ${JSON.stringify(repeated)}; rename one of them`);

  const records = rows
    .filter((cells) => cells.some((cell) => cell !== null))
    .map((cells) => Object.fromEntries(names.map((name, position) => [name, asShown(cells[position])])));
  await pipeline(mapStream(records), process.stdout);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
