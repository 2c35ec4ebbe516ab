import { show } from "../../runtime/base/show.js";
import type { TableShape } from "../../runtime/values/lookup-file.js";
import { unpackEntry } from "../../runtime/values/lookup-table.js";
import type { TableSpec } from "../../schema/version-2.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Context } from "../language/context.js";
import { checkPattern } from "../regexp/check.js";
import { checkTableMarks, isMap, readEntriesOf, searchKind, type TableSite } from "./load.js";

/** An entry of `tables`. It is loaded last, when it is known which of its columns are read. */
export class NamedTable implements TableSite {
  readonly context: Context;
  readonly name: string;
  /** Its place among the plan's tables. */
  readonly index: number;
  readonly isMap: boolean;
  readonly keyColumns: readonly (string | number)[];
  isUsed = false;
  private readonly spec: TableSpec;
  private readonly columns = new Map<string | number, Span>();

  constructor(context: Context, name: string, spec: TableSpec) {
    this.context = context;
    this.name = name;
    this.spec = spec;
    this.isMap = isMap(spec.values);
    this.keyColumns = this.isMap ? [0] : [spec.key ?? ""].flat();
    this.index = context.tables.push({ hint: name, entries: [] }) - 1;
    context.lookupNames.add(name);
  }

  at(key?: string): Span {
    return this.context.places.of(this.spec, key);
  }

  columnAt(column: string | undefined): Span {
    return (this.keyColumns.includes(column!) ? undefined : this.columns.get(column!)) ?? this.at("key");
  }

  /** Has the column kept. */
  read(column: string | number, span: Span): void {
    if (!this.columns.has(column)) this.columns.set(column, span);
  }

  async load(): Promise<void> {
    const { spec, name, context } = this;
    const { file, values, match, ignoreCase, csvDelimiter: delimiter, csvQuote: quote } = spec;
    if (!this.hasSoundKeys() || !checkTableMarks(spec, this)) return;
    // A pattern in small letters would be another pattern.
    const foldsKeys = match !== "regexp" && ignoreCase;
    const shape: TableShape = {
      keys: this.keyColumns,
      // The order in which the mapping reads them would change with a new column, and every entry with it.
      value: [...this.columns.keys()].sort(),
      header: true,
      delimiter,
      quote,
      ignoreCase: foldsKeys,
    };
    const mustBeGiven = file === undefined && values === undefined;
    const { entries } = mustBeGiven ? { entries: [] } : await readEntriesOf(spec, shape, this);
    if (match === "regexp") await this.checkPatterns(entries);
    const swap = { name, shape, mustBeGiven };
    context.tables[this.index] = { hint: name, file: spec.file, search: searchKind(spec), entries, swap };
  }

  private hasSoundKeys(): boolean {
    const { spec, name, context } = this;
    const { reporter } = context;
    const refuse = (key: string, cause: string): false => {
      reporter.report("bad-value", this.at(key), { cause });
      return false;
    };
    if (name.includes("=")) return refuse("", "a table's name cannot hold =, which --lookup NAME=FILE splits at");
    if (spec.file !== undefined && spec.values) return refuse("values", `the table ${show(name)} takes only one of file or values`);
    if (this.isMap && spec.key !== undefined) return refuse("key", "a map of values has no columns, so it takes no key");
    if (!this.isMap && spec.key === undefined)
      return context.isWellFormed && refuse("", `the table ${show(name)} needs key, the column that is searched`);
    const searchesOne = (spec.match ?? "exact") !== "exact";
    return (
      !searchesOne ||
      this.keyColumns.length === 1 ||
      refuse("match", `match: ${spec.match} searches one value, so its key is one column`)
    );
  }

  private async checkPatterns(entries: readonly string[]): Promise<void> {
    const { reporter } = this.context;
    const at = this.at(this.spec.file === undefined ? "values" : "file");
    for (const [pattern] of entries.map(unpackEntry)) {
      const hintOf = (hint: string | undefined): string => `in the key ${show(pattern)}${hint ? `: ${hint}` : ""}`;
      await checkPattern(pattern, {
        flags: undefined,
        at,
        report: (code, span, details, remarks) => reporter.report(code, span, details, { ...remarks, hint: hintOf(remarks?.hint) }),
      });
    }
  }
}

export class NamedTables {
  private readonly context: Context;
  private readonly tables: ReadonlyMap<string, NamedTable>;

  constructor(context: Context, specs: Readonly<Record<string, TableSpec>>) {
    this.context = context;
    this.tables = new Map(context.places.entries(specs).map(([name, spec]) => [name, new NamedTable(context, name, spec)]));
  }

  get names(): string[] {
    return [...this.tables.keys()];
  }

  find(name: string): NamedTable | undefined {
    const table = this.tables.get(name);
    if (table) table.isUsed = true;
    return table;
  }

  /** To be called when the whole mapping is analysed. */
  async load(): Promise<void> {
    const { reporter } = this.context;
    const isSound = !reporter.hasErrors;
    for (const table of this.tables.values()) {
      await table.load();
      if (isSound && !table.isUsed) reporter.report("unused-definition", table.at(), { what: `the table ${show(table.name)}` });
    }
  }
}
