import { encode } from "../base/bytes.js";
import type { Host } from "../contracts/host.js";
import { containerOf } from "../read/encodings/signature.js";
import { readTableInSteps } from "../read/table.js";
import { readingOfTable, type TableShape } from "../values/lookup-file.js";
import { readCsvOrWorkbook } from "./reader.js";

/** A run reads its tables at once, which on the web it can do only with CSV. So this makes CSV of a workbook, and passes on all else. */
export async function tableAsCsv(host: Host, name: string, bytes: Uint8Array, shape: TableShape): Promise<Uint8Array> {
  if (!containerOf(bytes)) return bytes;
  const reading = readingOfTable(shape);
  const { delimiter = ",", quote } = reading.settings;
  const lines: string[] = [];
  const add = (cells: readonly string[]): void => {
    lines.push(cells.map((cell) => (quote ? quote + cell.replaceAll(quote, quote + quote) + quote : cell)).join(delimiter));
  };
  await readTableInSteps([bytes], {
    ...reading,
    host,
    name,
    read: readCsvOrWorkbook,
    warn() {},
    begin({ names }) {
      if (shape.header) add(names);
      return add;
    },
  });
  return encode(lines.join("\n"));
}
