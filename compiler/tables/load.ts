import { foldCase } from "../../runtime/base/names.js";
import { messageOf, show } from "../../runtime/base/show.js";
import { CsvmapError, describeError } from "../../runtime/faults/error.js";
import { nodeHost } from "../../runtime/node/system/host.js";
import { publicName } from "../../runtime/node/system/urls.js";
import { settleInput } from "../../runtime/options/settle.js";
import { entryValue, findTableColumn, readEntries, type TableShape } from "../../runtime/values/lookup-file.js";
import { packEntry } from "../../runtime/values/lookup-table.js";
import { readCsvOrWorkbook } from "../../runtime/workbook/reader.js";
import type { SpecOf } from "../../schema/transformers.js";
import type { TableSpec } from "../../schema/version-2.js";
import type { Span } from "../diagnostics/reporter.js";
import { TABLE_VOICE } from "../diagnostics/voices.js";
import { isPlainOrBlank } from "../language/known.js";
import type { Scope } from "../language/scope.js";
import type { Table } from "../language/values.js";

/** What a `lookup` and an entry of `tables` share. */
type Source = Pick<TableSpec, "file" | "values" | "match" | "ignoreCase" | "csvDelimiter" | "csvQuote">;
type Rows = Extract<Source["values"], readonly unknown[]>;
type Pairs = Exclude<Source["values"], Rows | undefined>;
type Take = (key: string[], cells: (string | null)[], span: Span) => void;

/** Where a table is defined. */
export interface TableSite extends Pick<Scope, "context" | "at"> {
  /** Where the mapping names one of its columns. */
  columnAt(column: string | undefined): Span;
}

export interface LoadedTable {
  /** Its place among the plan's tables. */
  readonly index: number;
  /** Its values, if they are few and stand in the mapping. */
  readonly values: readonly string[] | undefined;
  /** Each value is a plain number, or blank. */
  readonly holdsNumbers: boolean;
}

const MOST_LITERALS = 64;

function reportColumn(error: unknown, site: TableSite): boolean {
  if (!(error instanceof CsvmapError) || (error.code !== "unknown-column" && error.code !== "repeated-column")) return false;
  site.context.reporter.report("bad-lookup-column", site.columnAt(error.column), { cause: describeError(error, TABLE_VOICE) });
  return true;
}

/** Whether its delimiter and its quote can be used. If not, that is reported. */
export function checkTableMarks(
  { csvDelimiter: delimiter, csvQuote: quote }: Source,
  site: Pick<Scope, "context" | "at">,
): boolean {
  try {
    settleInput({ delimiter, quote });
    return true;
  } catch (error) {
    const cause = describeError(error, TABLE_VOICE);
    site.context.reporter.report("bad-value", site.at(quote === undefined ? "csvDelimiter" : "csvQuote"), { cause });
    return false;
  }
}

async function readFile(file: string, shape: TableShape, site: TableSite, take: Take): Promise<void> {
  const { files, compat, version } = site.context;
  const span = site.at("file");
  const location = files.locate(file, span, compat ? "first" : version === 1 ? "second" : "never");
  if (location === undefined) return site.context.reporter.report("not-from-url", span, { what: `the local file ${show(file)}` });
  const warn = site.context.reporter.listenTo(span, TABLE_VOICE);
  try {
    const bytes = await files.read(location);
    readEntries({ host: nodeHost, name: publicName(location), warn, read: readCsvOrWorkbook, bytes, shape }, (key, value) =>
      take(key, value, span),
    );
  } catch (error) {
    const hint =
      files.fileAt(span).isRemote && !compat && location !== file
        ? "a mapping from a URL may not name local files, so the path is taken from the mapping's URL"
        : undefined;
    if (!reportColumn(error, site))
      site.context.reporter.report("bad-lookup-file", span, { cause: describeError(error, TABLE_VOICE) }, { hint });
  }
}

async function readValues(values: Rows, shape: TableShape, site: TableSite, take: Take): Promise<void> {
  const parse = values.some((row) => typeof row === "string") ? (await import("csv-parse/sync")).parse : undefined;
  const options = {
    delimiter: shape.delimiter === "tab" || shape.delimiter === "\\t" ? "\t" : (shape.delimiter ?? ","),
    quote: shape.quote === "none" ? null : (shape.quote ?? '"'),
    escape: shape.quote ?? '"',
    relax_quotes: true,
  };
  let positions: number[] | undefined;
  for (const [index, row] of values.entries()) {
    const span = site.context.places.of(values, index);
    try {
      const [cells = [], ...more] = typeof row === "string" ? parse!(row, options) : [row];
      if (more.length > 0) throw new Error("it has several lines; make each row an item of the list");
      const isHeader = shape.header && !positions;
      positions ??= [shape.keys, shape.value].flat().map((column) =>
        findTableColumn(
          column,
          cells.map((cell) => cell ?? ""),
          undefined,
        ),
      );
      if (isHeader) continue;
      if (positions.some((position) => position >= cells.length))
        throw new Error(`it has ${cells.length} of the ${Math.max(...positions) + 1} cells needed`);
      take(
        positions.slice(0, shape.keys.length).map((position) => cells[position] ?? ""),
        positions.slice(shape.keys.length).map((position) => cells[position] ?? null),
        span,
      );
    } catch (error) {
      if (reportColumn(error, site)) return;
      site.context.reporter.report("bad-value", span, { cause: `this row of the table cannot be read: ${messageOf(error)}` });
    }
  }
}

export const isMap = (values: Source["values"]): values is Pairs => values !== undefined && !Array.isArray(values);

export function searchKind({ match, ignoreCase }: Source): Table["search"] {
  if (match === "contains") return ignoreCase ? "caselessKeyword" : "keyword";
  return match === "regexp" ? (ignoreCase ? "caselessPattern" : "pattern") : undefined;
}

/** The packed entries, and the value of each as text. */
export async function readEntriesOf(
  source: Source,
  shape: TableShape,
  site: TableSite,
): Promise<{ entries: string[]; values: (string | null)[] }> {
  const { places, reporter } = site.context;
  const firstValues = new Map<string, string | null>();
  const entries: string[] = [];
  const conflicts: { key: string; first: string; second: string; span: Span }[] = [];
  const take: Take = (keyCells, cells, span) => {
    const key = shape.ignoreCase ? keyCells.map(foldCase) : keyCells;
    const identity = key.length === 1 ? key[0]! : JSON.stringify(key);
    const [first, value] = [firstValues.get(identity), cells.length === 1 ? (cells[0] as string | null) : cells.join(", ")];
    if (first === undefined) {
      firstValues.set(identity, value);
      entries.push(packEntry(key, entryValue(shape, cells)));
    } else if (first !== value && identity.trim() !== "")
      conflicts.push({ key: keyCells.map(show).join(", "), first: show(first ?? ""), second: show(value ?? ""), span });
  };
  if (source.file !== undefined) await readFile(source.file, shape, site, take);
  else if (isMap(source.values))
    for (const [key, value] of places.entries(source.values)) take([key], [value], places.ofKey(source.values, key));
  else await readValues(source.values ?? [], shape, site, take);

  const [conflict] = conflicts;
  const more = conflicts.length > 1 ? `, and ${conflicts.length - 1} more rows conflict` : "";
  if (conflict) reporter.report("conflicting-lookup-keys", conflict.span, { ...conflict, more });
  return { entries, values: [...firstValues.values()] };
}

async function load(spec: SpecOf<"lookup">, shape: TableShape, scope: Scope): Promise<LoadedTable> {
  const columnAt = (column: string | undefined): Span =>
    scope.at(String(spec.valueCol) === column ? "valueCol" : spec.keyCols ? "keyCols" : "keyCol");
  const { entries, values } = await readEntriesOf(spec, shape, { context: scope.context, at: (key) => scope.at(key), columnAt });
  // Columns may share a file's table, so it is not named after the first of them.
  const ofFile = spec.file && `${/([^/\\]*?)(\.\w+)?([?#].*)?$/.exec(spec.file)![1]} ${spec.valueCol ?? ""}`;
  const hint = spec.name ?? ofFile ?? scope.owner.target ?? "";
  const index = scope.context.tables.push({ hint, file: spec.file, search: searchKind(spec), entries }) - 1;
  const literals = spec.file === undefined && entries.length <= MOST_LITERALS ? values.map((value) => value ?? "") : undefined;
  return { index, values: literals, holdsNumbers: values.every(isPlainOrBlank) };
}

/** Lookups with the same table share one copy of it. */
export function loadTable(spec: SpecOf<"lookup">, shape: TableShape, scope: Scope): Promise<LoadedTable> {
  const { places, files } = scope.context;
  const source = spec.file ?? (isMap(spec.values) ? places.entries(spec.values) : spec.values);
  return scope.context.once(["table", source, files.fileAt(scope.at()).location, shape, spec.match], () =>
    load(spec, shape, scope),
  );
}
