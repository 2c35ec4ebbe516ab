import type { Need } from "../../runtime/contracts/columns.js";
import type { Place } from "../../runtime/faults/fault.js";
import type { StageSpec } from "../../schema/mapping.js";
import type { Reporter, Span } from "../diagnostics/reporter.js";
import type { MappingFiles } from "../load/files.js";
import type { Loaded } from "../load/index.js";
import type { Places } from "../load/places.js";
import type { Effect } from "./effects.js";
import { NumberFormats } from "./number-formats.js";
import type { Aggregate, UserFunction } from "./plan.js";
import type { Table } from "./values.js";

export interface ContextRequest extends Pick<Loaded, "reporter" | "places"> {
  readonly files: MappingFiles;
  readonly compat: boolean;
  readonly version: number | undefined;
  readonly runsAtOnce?: boolean | undefined;
}

/** What it takes to work a value out. */
export interface Charges {
  readonly needs: Need[];
  readonly effects: Set<Effect>;
}

/** An aggregate, and who is charged with reading its cell and its condition. */
export interface AnalysedAggregate extends Aggregate {
  readonly cellOwner: Charges;
  readonly whereOwner: Charges;
  readonly span: Span;
}

export function writesWholeGroups(groupBy: StageSpec["groupBy"]): boolean {
  return typeof groupBy === "object" && "write" in groupBy && groupBy.write === "all";
}

/** What the analysis of one mapping shares. */
export class Context {
  readonly reporter: Reporter;
  readonly places: Places;
  readonly files: MappingFiles;
  readonly compat: boolean;
  readonly version: number;
  /** The mapping has no mistakes of form, so what looks unused or empty really is. */
  readonly isWellFormed: boolean;
  /** A header is about to settle what cannot be known without one. */
  readonly runsAtOnce: boolean;
  readonly tables: Table[] = [];
  readonly lookupNames = new Set<string>();
  readonly functions: UserFunction[] = [];
  // These are of the stage that is being analysed.
  aggregates: AnalysedAggregate[] = [];
  /** The steps that have a `fillDown` of their own. */
  fillingSteps = new Set<number>();
  /** Running values start again with each row group. */
  restartsWithGroups = false;
  itemCount = 0;
  /** The columns that are read or written by a date pattern whose text is not in the order of time. */
  readonly datedColumns = new Set<string | undefined>();
  hasLists = false;
  readonly numbers = new NumberFormats();
  /** Warnings that are due if their name turns out to be a column's. */
  readonly suspicions: { readonly name: string; warn(): void }[] = [];
  /** Checks that need the whole mapping to be analysed. */
  readonly lastChecks: (() => void)[] = [];
  private readonly notes = new Map<string, unknown>();

  constructor({ reporter, places, files, compat, version = 1, runsAtOnce = false }: ContextRequest) {
    this.version = version;
    this.runsAtOnce = runsAtOnce;
    this.reporter = reporter;
    this.places = places;
    this.files = files;
    this.compat = compat;
    this.isWellFormed = !reporter.hasErrors;
  }

  beginStage({ groupBy, groupColumn, rows = [] }: StageSpec): void {
    this.aggregates = [];
    this.fillingSteps = new Set();
    this.restartsWithGroups = writesWholeGroups(groupBy) || (groupColumn !== undefined && groupColumn.write !== "first");
    this.itemCount = rows.length;
  }

  /** A span as generated code names it. */
  label(span: Span): string {
    const { line, column } = this.reporter.position(span.start);
    return `${this.files.fileAt(span).shortName}:${line}:${column}`;
  }

  placeOf(span: Span, column: string | undefined, target: string | undefined): Place {
    return {
      column: column ?? target,
      target: column === undefined || column === target ? undefined : target,
      mapping: this.label(span),
    };
  }

  /** Numbers the uses of something, from 0. */
  nextNumber(kind: string): number {
    return this.once([kind], () => ({ count: 0 })).count++;
  }

  /** A key for what one use of something keeps between rows. Other columns have no bearing on it. */
  nextKey(kind: string, target: string | undefined): string {
    const owner = target === undefined ? "in copy" : `of ${target}`;
    return `${kind} ${this.nextNumber(`${kind} ${owner}`) + 1} ${owner}`;
  }

  /** What was first made under this key, so that transformers can share work. */
  once<Made>(key: readonly unknown[], make: () => Made): Made {
    const text = JSON.stringify(key);
    if (!this.notes.has(text)) this.notes.set(text, make());
    return this.notes.get(text) as Made;
  }
}
