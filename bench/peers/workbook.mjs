// Does what workloads/reshape.yaml does, to a workbook that the library of this name reads.
import { createReadStream, openSync, readFileSync, writeSync } from "node:fs";

const [library, input, output] = process.argv.slice(2);

const READERS = {
  async *hucre() {
    const { streamXlsxRows } = await import("hucre");
    for await (const { values } of streamXlsxRows(readFileSync(input))) yield values;
  },
  async *"read-excel-file"() {
    const { readSheet } = await import("read-excel-file/node");
    yield* await readSheet(input, { trim: false });
  },
  async *exceljs() {
    const { default: ExcelJS } = await import("exceljs");
    for await (const sheet of new ExcelJS.stream.xlsx.WorkbookReader(createReadStream(input)))
      for await (const row of sheet) yield row.values.slice(1);
  },
};

const cell = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
const file = openSync(output, "w");
let pending = "SKU,Title,Body,Vendor,Price,Currency,id,country\n";
let isHeader = true;
for await (const [id, , sku, name, brand, , , price, country, , , description] of READERS[library]()) {
  if (!isHeader) pending += `${sku},${cell(name)},${cell(description)},${cell(brand)},${price},EUR,${id},${country}\n`;
  isHeader = false;
  if (pending.length < 65536) continue;
  writeSync(file, pending);
  pending = "";
}
writeSync(file, pending);
