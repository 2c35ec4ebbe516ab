import type { Expectations, Header } from "../../runtime/contracts/rows.js";
import type { Warn } from "../../runtime/faults/fault.js";
import { unpack } from "../../runtime/node/system/compression.js";
import type { FetchRules } from "../../runtime/node/system/download.js";
import { nodeHost } from "../../runtime/node/system/host.js";
import { openInput } from "../../runtime/node/system/input.js";
import type { Manners } from "../../runtime/options/manners.js";
import { settleInput } from "../../runtime/options/settle.js";
import type { InputOptions } from "../../runtime/public-types.js";
import { readTableInSteps } from "../../runtime/read/table.js";
import { readCsvOrWorkbook } from "../../runtime/workbook/reader.js";

export interface SampleRequest {
  readonly input: InputOptions;
  readonly expected: Expectations;
  readonly manners?: Manners;
  readonly rows: number;
  readonly rules: FetchRules;
  readonly warn: Warn;
}

/** A file's header and first rows, read as a mapper would read them. The rest is never fetched. */
export async function readSample(
  location: string,
  { input, expected, manners, rows: maxRows, rules, warn }: SampleRequest,
): Promise<{ header: Header; rows: string[][] }> {
  const { name, charset, chunks, close } = await openInput(location, rules);
  const rows: string[][] = [];
  const header = await readTableInSteps(unpack(chunks, name), {
    read: readCsvOrWorkbook,
    host: nodeHost,
    name,
    declared: charset,
    settings: { ...settleInput(input, { maxRows }), ...manners },
    expected,
    warn,
    begin: () => (cells) => void rows.push(cells),
  }).finally(close);
  return { header, rows };
}
