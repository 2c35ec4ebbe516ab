import { show } from "../../runtime/base/show.js";
import type { Namesake } from "../../runtime/contracts/columns.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Context } from "../language/context.js";
import type { Plan } from "../language/plan.js";
import type { Owner, Ways } from "../language/scope.js";
import { ABSENT_READ, type Known, type Resolved } from "../language/values.js";
import { type EntriesSpec, type Entry, writesColumn } from "./entries.js";
import type { InputColumns } from "./input-columns.js";
import { Writers } from "./writers.js";

/** How one version of the language reads a mapping. */
export interface Version {
  readStage(spec: EntriesSpec, input: InputColumns): { readonly ranked: readonly Entry[]; readonly names: Names };
  /** To be called when the whole mapping is analysed. */
  finish(): Promise<Pick<Plan, "params" | "numberFormats">>;
}

export type ReadName = (owner: Owner, name: string, span: Span, isInFallback: boolean) => Resolved;

/** What each name means to each reader. Each version of the language has its own rule. */
export abstract class Names {
  readonly input: InputColumns;
  readonly writers: Writers;
  /** Those that each input's header is to be checked for, by name. */
  readonly namesakes = new Map<string, Namesake>();
  /** What is known of any cell of the input. */
  readonly knownOfCells: Known = {};
  protected readonly context: Context;
  /** Those of what is no entry, such as the filter. */
  private readonly ways: Ways;

  constructor(context: Context, ranked: readonly Entry[], input: InputColumns, ways: Ways) {
    this.context = context;
    this.input = input;
    this.writers = new Writers(ranked);
    this.ways = ways;
  }

  abstract forStep(reader: Entry): Owner;
  /** The name that an entry starts with. */
  abstract readStart(owner: Owner, reader: Entry, name: string, span: Span): Resolved;
  /** For the filter and the keys, and for what else is no entry. */
  abstract forRowTest(user: string, seesAggregates?: boolean): Owner;
  /** What may have been meant by a name that is not there. */
  abstract hint(name: string): string | undefined;
  protected abstract forGathering(reader: Entry | undefined): Owner;

  /** `nameTransformers` run before any row is read. */
  forRenaming(reader: Entry): Owner {
    return this.owner(reader, (_owner, name, span) => {
      this.context.reporter.report("bad-value", span, { cause: `nameTransformers see no row, so they cannot read ${show(name)}` });
      return { read: ABSENT_READ, known: {} };
    });
  }

  protected owner(entry: Entry | undefined, read: ReadName): Owner {
    const owner: Owner = {
      target: entry && writesColumn(entry) ? entry.spec.toCol : undefined,
      step: entry?.index,
      needs: [],
      effects: new Set(),
      ahead: [],
      ways: entry?.ways ?? this.ways,
      read: (name, span, isInFallback) => read(owner, name, span, isInFallback),
      readFrom: (_side, name, span) => read(owner, name, span, false),
      heed() {},
      forGathering: () => this.forGathering(entry),
    };
    return owner;
  }
}
