import { parse } from "csv-parse/sync";
import { messageOf, show } from "../../runtime/base/show.js";
import { DEFAULT_GROUP } from "../../runtime/contracts/columns.js";
import { describeError } from "../../runtime/faults/error.js";
import { type OutputSettings, settleOutput } from "../../runtime/options/settle.js";
import type { MapperError } from "../../runtime/public-types.js";
import type { TestSpec } from "../../schema/mapping.js";
import { type MapText, textMapper } from "../bundle/in-memory.js";
import type { Span } from "../diagnostics/reporter.js";
import { MAPPING_VOICE } from "../diagnostics/voices.js";
import type { Checked } from "../front-end.js";
import type { Plan } from "../language/plan.js";

const MOST_DIFFERENCES = 10;
const TEST_SEED = 0;

type Table = { readonly names: readonly string[] | undefined; readonly rows: readonly (readonly string[])[] };

function linesOf(text: string): Table {
  return {
    names: undefined,
    rows: text
      .replace(/\r?\n$/, "")
      .split(/\r?\n/)
      .map((line) => [line]),
  };
}

/** JSON is compared by lines, since parsing it would round long numbers. */
function toTable(text: string, { format, delimiter, quote, escape: escapeMark = quote, header }: OutputSettings): Table {
  if (format !== "csv") return linesOf(text.trim());
  const rows = parse(text, {
    bom: true,
    delimiter,
    quote: quote || null,
    escape: escapeMark || null,
    relax_column_count: true,
    relax_quotes: true,
    record_delimiter: ["\r\n", "\n"],
  });
  return header ? { names: rows[0] ?? [], rows: rows.slice(1) } : { names: undefined, rows };
}

function compareTables(expected: Table, actual: Table): string[] {
  const list = (cells: readonly string[]): string => cells.map(show).join(", ");
  if (JSON.stringify(expected.names) !== JSON.stringify(actual.names))
    return [`header: expected ${list(expected.names!)}, got ${list(actual.names!)}`];
  const cell = (text: string | undefined): string => (text === undefined ? "no cell" : show(text));
  return Array.from({ length: Math.max(expected.rows.length, actual.rows.length) }, (_, index) => {
    const [wanted, got, row] = [expected.rows[index], actual.rows[index], `row ${index + 1}`];
    if (!wanted || !got) return wanted ? `${row} is missing: ${list(wanted)}` : `${row} is not expected: ${list(got!)}`;
    const positions = Array.from({ length: Math.max(wanted.length, got.length) }, (_cell, position) => position).filter(
      (position) => wanted[position] !== got[position],
    );
    return positions.map(
      (position) =>
        `${row}, column ${expected.names?.[position] === undefined ? position + 1 : show(expected.names[position])}: expected ${cell(wanted[position])}, got ${cell(got[position])}`,
    );
  }).flat();
}

/** What differs from the test's expectation. Nothing means that it passes. */
function runMappingTest(
  { input, output, error: wantedError, group, params, lookups }: TestSpec,
  mapText: MapText,
  plan: Plan,
): string[] {
  const { output: options = plan.output, layout } = plan.groups.find(({ name }) => name === (group ?? DEFAULT_GROUP)) ?? {};
  // A mapping that writes JSON may be tested with JSON, or with CSV like any other.
  const expectsJson = options.format !== "xlsx" && /^\s*[[{]/.test(output ?? "");
  const format = layout || expectsJson ? options.format : "csv";
  let actual: string;
  try {
    actual = mapText(input, { group, params, lookups, seed: TEST_SEED, output: layout ? {} : { format } });
  } catch (error) {
    const { code } = error as MapperError;
    // A test that names no group of the mapping is itself at fault.
    const isOfMapping = code !== "bad-option" || messageOf(error).startsWith("the parameter");
    if (wantedError !== undefined && isOfMapping && (code === wantedError || messageOf(error).includes(wantedError))) return [];
    return [
      `expected ${wantedError === undefined ? "output" : `the error ${show(wantedError)}`}, got error[${code}]: ${describeError(error, MAPPING_VOICE)}`,
    ];
  }
  if (wantedError !== undefined) return [`expected the error ${show(wantedError)}, but every row was mapped`];
  try {
    const settings = settleOutput(options, { format });
    const differences = layout
      ? compareTables(linesOf(output!), linesOf(actual))
      : compareTables(toTable(output!, settings), toTable(actual, settings));
    return differences.length > MOST_DIFFERENCES
      ? [...differences.slice(0, MOST_DIFFERENCES), `and ${differences.length - MOST_DIFFERENCES} more`]
      : differences;
  } catch (error) {
    return [`the expected output is not valid CSV: ${messageOf(error)}`];
  }
}

export interface TestOutcome {
  readonly name: string;
  readonly span: Span;
  /** None if it passes. */
  readonly differences: readonly string[];
}

export async function runMappingTests({ plan, spec, files, places }: Checked): Promise<TestOutcome[]> {
  if (!plan || !spec?.tests?.length) return [];
  const mapText = await textMapper(plan, files);
  return spec.tests.map((test) => ({
    name: test.name,
    span: places.of(test),
    differences: runMappingTest(test, mapText, plan),
  }));
}
