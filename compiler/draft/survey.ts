import { distinctNames } from "../../runtime/base/names.js";
import type { Header } from "../../runtime/contracts/rows.js";
import { guessedEncoding } from "../../runtime/faults/catalogue/encodings.js";
import { guessedHeaderLine } from "../../runtime/faults/catalogue/reading.js";
import { type Fault, levelOf } from "../../runtime/faults/fault.js";
import { nodeHost } from "../../runtime/node/system/host.js";
import { settleInput } from "../../runtime/options/settle.js";
import type { InputOptions } from "../../runtime/public-types.js";
import { isFilled } from "../../runtime/read/shapes.js";
import { readTableInSteps } from "../../runtime/read/table.js";
import { readCsvOrWorkbook } from "../../runtime/workbook/reader.js";
import { type DetectedEncoding, detectEncoding, type SampleSource } from "./sample-source.js";

/** The most different values of a column that are kept. */
const MOST_VALUES = 2000;

export interface SurveyedColumn {
  /** Its name in the file, which may be empty or stand twice. */
  readonly label: string;
  /** A name that no other column has. */
  readonly name: string;
  /** Its different cells that are not blank. */
  readonly values: readonly string[];
  readonly hasBlank: boolean;
}

export interface Survey {
  readonly columns: readonly SurveyedColumn[];
  /** What it takes to read the sample: what the user said, and what was found. */
  readonly input: InputOptions;
  readonly encoding: DetectedEncoding | undefined;
  readonly warnings: readonly Fault[];
}

interface Reading {
  readonly header: Header;
  readonly values: readonly ReadonlySet<string>[];
  readonly warnings: readonly Fault[];
}

async function read(source: SampleSource, input: InputOptions): Promise<Reading> {
  const warnings: Fault[] = [];
  let values: Set<string>[] = [];
  const header = await readTableInSteps(source.chunks(), {
    read: readCsvOrWorkbook,
    host: nodeHost,
    name: source.name,
    settings: settleInput(input),
    expected: { needed: [] },
    warn: (fault) => warnings.push(fault),
    begin({ names }) {
      values = names.map(() => new Set());
      return (cells) => {
        for (const [position, cell] of cells.entries())
          if (values[position]!.size < MOST_VALUES || !isFilled(cell)) values[position]!.add(cell.trim());
      };
    },
  });
  return { header, values, warnings };
}

function lacksHeader({ header, warnings }: Reading): boolean {
  return warnings.some(({ code, place }) => code === "doubtful-header" && place.line === header.line);
}

/** Reads all of a sample, and again for each thing that it turns out to need. */
export async function surveySample(source: SampleSource, told: InputOptions): Promise<Survey> {
  const encoding = told.encoding === undefined && !source.charset ? await detectEncoding(source) : undefined;
  let input: InputOptions = { encoding: encoding?.encoding ?? source.charset, ...told };
  let reading = await read(source, input);
  // A run that reads columns by name finds their line, so the draft holds no skipLines: the next file may lack the title.
  const lower = reading.warnings.find(({ code, place }) => code === "doubtful-header" && place.line! > reading.header.line);
  const skipped = lower ? { skipLines: lower.place.line! - 1 } : {};
  if (lower) reading = await read(source, { ...input, ...skipped });
  const { line, dialect, sheet, sheets = [] } = reading.header;
  const notes = [
    encoding && guessedEncoding(encoding.encoding, encoding.word, false),
    line > 1 && told.skipLines === undefined && guessedHeaderLine().at({ line }),
  ].flatMap((note) => (note ? note.at({ input: source.name }) : []));
  if (dialect && dialect.delimiter !== "," && !reading.header.isRejectsFile) input = { delimiter: dialect.delimiter, ...input };
  // The next workbook may have its sheets in another order.
  if (sheets.length > 1) input = { sheet, ...input };
  const found: InputOptions = {
    ...(told.header === undefined && lacksHeader(reading) && { header: false, trim: told.trim ?? dialect?.padded }),
    ...(told.excelText === undefined && reading.warnings.some(({ code }) => code === "excel-text") && { excelText: true }),
  };
  input = { ...input, ...found };
  if (Object.keys(found).length > 0) reading = await read(source, { ...input, ...skipped });
  if (input.header === false && told.header === undefined && reading.header.line !== line) {
    input = { ...input, skipLines: line - 1 };
    reading = await read(source, input);
  }

  const isNameless = input.header === false && !input.columns;
  const labels = isNameless ? distinctNames(reading.header.names.map(() => "")) : reading.header.names;
  const columns = distinctNames(labels).map((name, position) => {
    const values = reading.values[position]!;
    return { name, label: labels[position]!, values: [...values].filter(isFilled), hasBlank: values.has("") };
  });
  const warnings = [...notes, ...reading.warnings.filter((fault) => levelOf(fault) === "warning")];
  return { columns, input: isNameless ? { ...input, columns: labels } : input, encoding, warnings };
}
