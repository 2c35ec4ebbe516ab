import { foldCase } from "../../runtime/base/names.js";
import { messageOf, show } from "../../runtime/base/show.js";
import { CsvmapError, describeError } from "../../runtime/faults/error.js";
import { nodeHost } from "../../runtime/node/system/host.js";
import { publicName } from "../../runtime/node/system/urls.js";
import { findTableColumn, readEntries, type TableShape } from "../../runtime/values/lookup-file.js";
import { packEntry } from "../../runtime/values/lookup-table.js";
import type { SpecOf } from "../../schema/transformers.js";
import type { Span } from "../diagnostics/reporter.js";
import { TABLE_VOICE } from "../diagnostics/voices.js";
import { isPlainOrBlank } from "../language/known.js";
import type { Scope } from "../language/scope.js";

type LookupSpec = SpecOf<"lookup">;
type Rows = Extract<LookupSpec["values"], readonly unknown[]>;
type Pairs = Exclude<LookupSpec["values"], Rows | undefined>;
type Take = (key: string[], value: string | null, span: Span) => void;

export interface LoadedTable {
  /** Its place among the plan's tables. */
  readonly index: number;
  /** Its values, if they are few and stand in the mapping. */
  readonly values: readonly string[] | undefined;
  /** Each value is a plain number, or blank. */
  readonly holdsNumbers: boolean;
}

const MOST_LITERALS = 64;

function reportColumn(error: unknown, spec: LookupSpec, scope: Scope): boolean {
  if (!(error instanceof CsvmapError) || (error.code !== "unknown-column" && error.code !== "repeated-column")) return false;
  const key = String(spec.valueCol) === error.column ? "valueCol" : spec.keyCols ? "keyCols" : "keyCol";
  scope.report("bad-lookup-column", scope.at(key), { cause: describeError(error, TABLE_VOICE) });
  return true;
}

async function readFile(file: string, spec: LookupSpec, shape: TableShape, scope: Scope, take: Take): Promise<void> {
  const { files, compat } = scope.context;
  const span = scope.at("file");
  const location = files.locate(file, compat);
  if (location === undefined) return scope.report("not-from-url", span, { what: `the local file ${show(file)}` });
  const warn = scope.context.reporter.listenTo(span, TABLE_VOICE);
  try {
    const bytes = await files.read(location);
    readEntries({ host: nodeHost, name: publicName(location), warn, bytes, shape }, (key, value) => take(key, value, span));
  } catch (error) {
    const hint =
      files.isRemote && !compat && location !== file
        ? "a mapping from a URL may not name local files, so the path is taken from the mapping's URL"
        : undefined;
    if (!reportColumn(error, spec, scope))
      scope.report("bad-lookup-file", span, { cause: describeError(error, TABLE_VOICE) }, { hint });
  }
}

async function readValues(values: Rows, spec: LookupSpec, shape: TableShape, scope: Scope, take: Take): Promise<void> {
  const parse = values.some((row) => typeof row === "string") ? (await import("csv-parse/sync")).parse : undefined;
  const options = {
    delimiter: shape.delimiter === "tab" || shape.delimiter === "\\t" ? "\t" : (shape.delimiter ?? ","),
    quote: shape.quote === "none" ? null : (shape.quote ?? '"'),
    escape: shape.quote ?? '"',
    relax_quotes: true,
  };
  let positions: number[] | undefined;
  for (const [index, row] of values.entries()) {
    const span = scope.context.places.of(values, index);
    try {
      const [cells = [], ...more] = typeof row === "string" ? parse!(row, options) : [row];
      if (more.length > 0) throw new Error("it has several lines; make each row an item of the list");
      const isHeader = shape.header && !positions;
      positions ??= [...shape.keys, shape.value].map((column) =>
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
        positions.slice(0, -1).map((position) => cells[position] ?? ""),
        cells[positions.at(-1)!] ?? null,
        span,
      );
    } catch (error) {
      if (reportColumn(error, spec, scope)) return;
      scope.report("bad-value", span, { cause: `this row of the table cannot be read: ${messageOf(error)}` });
    }
  }
}

const isMap = (values: LookupSpec["values"]): values is Pairs => values !== undefined && !Array.isArray(values);

async function load(spec: LookupSpec, shape: TableShape, scope: Scope): Promise<LoadedTable> {
  const { places, tables } = scope.context;
  const firstValues = new Map<string, string | null>();
  const entries: string[] = [];
  const conflicts: { key: string; first: string; second: string; span: Span }[] = [];
  const take: Take = (cells, value, span) => {
    const key = shape.ignoreCase ? cells.map(foldCase) : cells;
    const identity = key.length === 1 ? key[0]! : JSON.stringify(key);
    const first = firstValues.get(identity);
    if (first === undefined) {
      firstValues.set(identity, value);
      entries.push(packEntry(key, value));
    } else if (first !== value && identity.trim() !== "")
      conflicts.push({ key: cells.map(show).join(", "), first: show(first ?? ""), second: show(value ?? ""), span });
  };
  if (spec.file !== undefined) await readFile(spec.file, spec, shape, scope, take);
  else if (isMap(spec.values))
    for (const [key, value] of places.entries(spec.values)) take([key], value, places.ofKey(spec.values, key));
  else await readValues(spec.values ?? [], spec, shape, scope, take);

  const [conflict] = conflicts;
  if (conflict)
    scope.report("conflicting-lookup-keys", conflict.span, {
      key: conflict.key,
      first: conflict.first,
      second: conflict.second,
      more: conflicts.length > 1 ? `, and ${conflicts.length - 1} more rows conflict` : "",
    });
  const values =
    spec.file === undefined && entries.length <= MOST_LITERALS ? [...firstValues.values()].map((value) => value ?? "") : undefined;
  const search = spec.match === "contains" ? (shape.ignoreCase ? "caselessKeyword" : "keyword") : undefined;
  const index = tables.push({ hint: spec.name ?? scope.owner.target ?? "", search, entries }) - 1;
  return { index, values, holdsNumbers: [...firstValues.values()].every(isPlainOrBlank) };
}

/** Lookups with the same table share one copy of it. */
export function loadTable(spec: LookupSpec, shape: TableShape, scope: Scope): Promise<LoadedTable> {
  const source = spec.file ?? (isMap(spec.values) ? scope.context.places.entries(spec.values) : spec.values);
  return scope.context.once(["table", source, shape, spec.match], () => load(spec, shape, scope));
}
