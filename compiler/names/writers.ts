import { copyFilter } from "../../runtime/bind/layout.js";
import type { Need } from "../../runtime/contracts/columns.js";
import type { EntrySpec } from "../../schema/mapping.js";
import type { Effect } from "../language/effects.js";
import type { Expr } from "../language/expression.js";
import type { Known, Read } from "../language/values.js";
import { type CopySpec, type Entry, isCopy, selectionOf, writesColumn } from "./entries.js";

/** What a step gives its readers, once it is analysed. */
export interface Result {
  /** For a copy, `known` is of each of its cells. */
  readonly read: Read;
  readonly known: Known;
  readonly value: Expr;
  readonly needs: readonly Need[];
  /** Its own, and those of all that it reads. */
  readonly effects: ReadonlySet<Effect>;
  /** For a copy: the name that its `nameTransformers` make, if that can be told now. */
  readonly newName?: (name: string) => string | undefined;
}

/** A copy that writes a name, and the input column that it takes for it. */
export interface Copying {
  readonly entry: Entry<CopySpec>;
  readonly from: string;
}

/** Which steps write which names. */
export class Writers {
  readonly results = new Map<number, Result>();
  /** The steps that something reads. */
  readonly used = new Set<number>();
  private readonly byName = new Map<string, Entry<EntrySpec>[]>();
  private readonly copies: { readonly entry: Entry<CopySpec>; takes(name: string): boolean }[];

  constructor(ranked: readonly Entry[]) {
    for (const entry of ranked.filter(writesColumn)) this.byName.set(entry.spec.toCol, [...this.of(entry.spec.toCol), entry]);
    this.copies = ranked.filter(isCopy).map((entry) => ({ entry, takes: copyFilter(selectionOf(entry.spec)) }));
  }

  get names(): string[] {
    return [...this.byName.keys(), ...this.copies.flatMap(({ entry }) => Object.values(entry.spec.rename ?? {}))];
  }

  /** In the order of evaluation. */
  of(name: string): readonly Entry<EntrySpec>[] {
    return this.byName.get(name) ?? [];
  }

  resultOf({ index }: Entry): Result {
    return this.results.get(index)!;
  }

  /** The last of the copies that are analysed and fit, which would write this name. */
  lastCopy(name: string, fits: (entry: Entry) => boolean): Copying | undefined {
    for (const { entry, takes } of this.copies.toReversed()) {
      if (!this.results.has(entry.index) || !fits(entry)) continue;
      const { rename = {} } = entry.spec;
      const renamed = Object.keys(rename).find((from) => rename[from] === name && takes(from));
      if (renamed !== undefined) return { entry, from: renamed };
      if (takes(name) && !Object.hasOwn(rename, name) && this.resultOf(entry).newName!(name) === name) return { entry, from: name };
    }
    return undefined;
  }

  /** The input columns that a step may read, itself or through other steps. */
  sourcesOf({ index }: Pick<Entry, "index">): string[] {
    const steps = new Set([index]);
    const columns = new Set<string>();
    for (const reader of steps) {
      for (const { column, step } of this.results.get(reader)!.needs) {
        if (column !== undefined) columns.add(column);
        if (step !== undefined) steps.add(step);
      }
    }
    return [...columns];
  }

  /** Whether a step so far cannot do without this input column. */
  isReadFromInput(name: string): boolean {
    return [...this.results.values()].some(({ needs }) =>
      needs.some((need) => need.column === name && need.step === undefined && !need.missing),
    );
  }
}
