import { distinctNames } from "../../runtime/base/names.js";
import type { Header } from "../../runtime/contracts/rows.js";
import { guessedEncoding } from "../../runtime/faults/catalogue/encodings.js";
import { guessedHeaderLine } from "../../runtime/faults/catalogue/reading.js";
import { type Fault, levelOf } from "../../runtime/faults/fault.js";
import { nodeHost } from "../../runtime/node/system/host.js";
import { settleInput } from "../../runtime/options/settle.js";
import type { InputOptions } from "../../runtime/public-types.js";
import { isFilled, positionsLikeData, shapeOf } from "../../runtime/read/shapes.js";
import { tableReader } from "../../runtime/read/table.js";
import { type DetectedEncoding, detectEncoding, type SampleSource } from "./sample-source.js";

/** The most different values of a column that are kept, and the most rows that are compared with the header. */
const MOST_VALUES = 2000;
const FIRST_ROWS = 20;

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
  readonly firstRows: readonly (readonly string[])[];
  readonly values: readonly ReadonlySet<string>[];
  readonly warnings: readonly Fault[];
}

async function read(source: SampleSource, input: InputOptions): Promise<Reading> {
  const firstRows: string[][] = [];
  const warnings: Fault[] = [];
  let values: Set<string>[] = [];
  const reader = tableReader({
    host: nodeHost,
    name: source.name,
    settings: settleInput(input),
    expected: { needed: [], isCompat: false },
    warn: (fault) => warnings.push(fault),
    begin({ names }) {
      values = names.map(() => new Set());
      return (cells) => {
        if (firstRows.length < FIRST_ROWS) firstRows.push(cells);
        for (const [position, cell] of cells.entries())
          if (values[position]!.size < MOST_VALUES || !isFilled(cell)) values[position]!.add(cell.trim());
      };
    },
  });
  for await (const chunk of source.chunks()) {
    reader.push(chunk);
    if (reader.isDone) break;
  }
  reader.end();
  return { header: reader.header!, firstRows, values, warnings };
}

/** A draft is looked at before it is used, so it may go by weaker signs than a run does. */
function lacksHeader({ header: { names }, firstRows, values, warnings }: Reading): boolean {
  if (warnings.some(({ code }) => code === "doubtful-header")) return true;
  const isAddress = (text: string): boolean => /^\S+@\S+\.\w+$|^https?:\/\//.test(text);
  const likeData = positionsLikeData(names, firstRows);
  const isYear = (position: number): boolean => /^(19|20)\d\d$/.test(names[position]!.trim());
  // Several numbers side by side after a name are sizes or years, unless one of them is among the cells below.
  const isScale = likeData.length > 1 && !likeData.includes(0);
  const recurs = names.some((name, position) => !shapeOf(name) && isFilled(name) && values[position]!.has(name.trim()));
  const hasLoneCount =
    !isScale && likeData.some((position) => !isYear(position) || firstRows.every((row) => /^(19|20)\d\d$/.test(row[position]!)));
  const hasOnlyData = firstRows.length === 0 && names.some((name) => (shapeOf(name) ?? "count") !== "count");
  return hasLoneCount || hasOnlyData || (recurs && likeData.length > 0) || names.some(isAddress);
}

/** Reads all of a sample, and again for each thing that it turns out to need. */
export async function surveySample(source: SampleSource, told: InputOptions): Promise<Survey> {
  const encoding = told.encoding === undefined && !source.charset ? await detectEncoding(source) : undefined;
  let input: InputOptions = { encoding: encoding?.encoding ?? source.charset, ...told };
  let reading = await read(source, input);
  const { line, dialect } = reading.header;
  // The draft settles these, so its runs will not tell of them.
  const notes = [
    encoding && guessedEncoding(encoding.encoding, encoding.word, false),
    line > 1 && told.skipLines === undefined && guessedHeaderLine().at({ line }),
  ].flatMap((note) => (note ? note.at({ input: source.name }) : []));
  if (dialect!.delimiter !== "," && !dialect!.isRejectsFile) input = { delimiter: dialect!.delimiter, ...input };
  if (line > 1) input = { ...input, skipLines: input.skipLines ?? line - 1 };
  const found: InputOptions = {
    ...(told.header === undefined && lacksHeader(reading) && { header: false, trim: told.trim ?? dialect!.padded }),
    ...(told.excelText === undefined && reading.warnings.some(({ code }) => code === "excel-text") && { excelText: true }),
  };
  input = { ...input, ...found };
  if (Object.keys(found).length > 0) reading = await read(source, input);

  const isNameless = input.header === false && !input.columns;
  const labels = isNameless ? distinctNames(reading.header.names.map(() => "")) : reading.header.names;
  const columns = distinctNames(labels).map((name, position) => {
    const values = reading.values[position]!;
    return { name, label: labels[position]!, values: [...values].filter(isFilled), hasBlank: values.has("") };
  });
  const warnings = [...notes, ...reading.warnings.filter((fault) => levelOf(fault) === "warning")];
  return { columns, input: isNameless ? { ...input, columns: labels } : input, encoding, warnings };
}
