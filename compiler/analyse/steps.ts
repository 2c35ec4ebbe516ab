import type { Need } from "../../runtime/contracts/columns.js";
import { ABSENT_WORD, FIRST_STEP_WORD } from "../../runtime/contracts/output.js";
import type { EntrySpec } from "../../schema/mapping.js";
import type { Context, Owner } from "../language/context.js";
import type { Effect } from "../language/effects.js";
import {
  ABSENT_READ,
  type Chain,
  type ColumnType,
  type Computation,
  type Operation,
  type PlannedStep,
  type Renamer,
  type Resolved,
} from "../language/plan.js";
import type { AnalysedChain } from "../language/scope.js";
import { foldAll, NO_START, topChain } from "./chains.js";
import { analyseRenaming, checkCopy, checkMatching } from "./copies.js";
import { type CopySpec, type Entry, isCopy, isVirtual, selectionOf, writesColumn } from "./entries.js";
import { alwaysRuns, outputGroups } from "./groups.js";
import type { Names } from "./names.js";
import { warnIfNeverFilled, warnIfTransformer, warnOfLostType } from "./warnings.js";
import type { Result } from "./writers.js";

/** Equal for things that compute the same, wherever in the mapping they stand. */
function fingerprint(value: unknown): string {
  return JSON.stringify(value, (key, inner) => (key === "place" ? undefined : inner));
}

export function distinctNeeds(needs: readonly Need[]): Need[] {
  return [
    ...new Map(needs.toReversed().map((need) => [JSON.stringify([need.column, need.step, need.missing]), need])).values(),
  ].reverse();
}

/** Turns each step of the list into its entry in the program's table and, where it needs code, a computation. */
export class StepPlanner {
  readonly steps: PlannedStep[] = [];
  readonly computations: Computation[] = [];
  readonly renamers: Renamer[] = [];
  readonly effects = new Set<Effect>();
  nextWord = FIRST_STEP_WORD;
  private readonly context: Context;
  private readonly names: Names;
  private readonly allGroups: readonly string[];
  private readonly finished = new Map<string, { entry: Entry; word: number }>();

  constructor(context: Context, names: Names, ranked: readonly Entry[]) {
    this.context = context;
    this.names = names;
    this.allGroups = outputGroups(ranked);
  }

  async plan(entry: Entry): Promise<void> {
    const { spec, index, groups, rank } = entry;
    if (writesColumn(entry)) this.steps[index] = await this.planColumn(entry);
    else if (isCopy(entry)) this.steps[index] = await this.planCopy(entry);
    else if ("cols" in spec) this.steps[index] = { kind: "remove", names: spec.cols, groups, rank };
  }

  private async planCopy(entry: Entry<CopySpec>): Promise<PlannedStep> {
    const { context, names } = this;
    const { spec, index, groups, rank } = entry;
    const selection = selectionOf(spec);
    const rename = spec.rename && context.places.entries(spec.rename);
    await checkMatching(context, spec);
    checkCopy(context, names, spec);
    const naming = await analyseRenaming(context, names.forRenaming(entry), spec);
    if (naming.length > 0) this.renamers.push({ step: index, operations: naming });
    const newName = (name: string): string | undefined => {
      const made = foldAll(naming, name);
      return made === null ? name : made;
    };

    const owner = names.forStep(entry);
    const chain = await topChain(context, owner, { origin: { cells: selection } }, spec.valueTransformers);
    const isTransformed = chain.operations.length > 0 || undefined;
    if (isTransformed) this.compute(entry, { start: ABSENT_READ, operations: chain.operations }, "copied", undefined);
    const shared = this.finish(entry, owner, chain, { read: ABSENT_READ, newName });
    return {
      kind: "copy",
      ...selection,
      rename,
      isTransformed,
      groups,
      rank,
      ...shared,
      at: context.label(context.places.of(spec)),
    };
  }

  private async planColumn(entry: Entry<EntrySpec>): Promise<PlannedStep> {
    const { context, names } = this;
    const { spec, groups, rank } = entry;
    const name = spec.toCol;
    const owner = names.forStep(entry);
    const first = this.readFirst(entry, owner);
    const analysed = await topChain(context, owner, first.known, spec.valueTransformers);
    const whole = { start: first.read, operations: analysed.operations };
    warnIfNeverFilled(context, spec, analysed.result);

    const chain = owner.effects.size === 0 ? this.reuseEarlier(entry, whole, owner.needs) : whole;
    const { start, operations } = chain;
    const isPlain = operations.length === 0 && start.builtin === undefined && Object.keys(start.otherwise ?? {}).length === 0;
    const source = isPlain ? (start.input ?? start.word ?? ABSENT_WORD) : this.nextWord++;
    if (!isPlain) {
      this.compute(entry, chain, name, Number(source));
      if (owner.effects.size === 0) this.finished.set(fingerprint(whole), { entry, word: Number(source) });
    }
    const shared = this.finish(entry, owner, analysed, { read: isPlain ? start : { word: Number(source) } });
    return { kind: "column", name, source, groups, rank, ...shared };
  }

  private readFirst(entry: Entry<EntrySpec>, owner: Owner): Resolved {
    const { fromCol } = entry.spec;
    if (fromCol === undefined) return NO_START;
    const span = this.context.places.of(entry.spec, "fromCol");
    if (owner.isShortForm) warnIfTransformer(this.context, this.names, entry.spec);
    return owner.isShortForm ? this.names.readStart(owner, entry, fromCol, span) : owner.read(fromCol, span, false);
  }

  private compute({ spec, index, groups }: Entry, chain: Chain, name: string, word: number | undefined): void {
    const at = this.context.label(this.context.places.of(spec));
    this.computations.push({ ...chain, step: index, name, word, at, alwaysRuns: alwaysRuns(groups, this.allGroups) });
  }

  /** Makes the step's result known to later ones, and gives what copies and columns alike tell the runtime. */
  private finish(
    entry: Entry,
    owner: Owner,
    { result: known, lostType }: AnalysedChain,
    result: Pick<Result, "read" | "newName">,
  ): { type?: ColumnType; needs?: Need[] } {
    const needs = distinctNeeds(owner.needs);
    for (const effect of owner.effects) this.effects.add(effect);
    this.names.writers.results.set(entry.index, { ...result, known, needs, effects: owner.effects });
    if (lostType && !isVirtual(entry)) warnOfLostType(this.context, lostType);
    return { ...(known.type && known.type.name !== "string" && { type: known.type }), ...(needs.length > 0 && { needs }) };
  }

  /** Starts from the result of an earlier step that does the first part of this chain, and runs whenever this one does. */
  private reuseEarlier(entry: Entry, { start, operations }: Chain, needs: Need[]): Chain {
    for (let length = operations.length; length > 0; length--) {
      const head: readonly Operation[] = operations.slice(0, length);
      const earlier = this.finished.get(fingerprint({ start, operations: head }));
      if (!earlier || head.at(-1)!.type === "constant") continue;
      const { groups, index } = earlier.entry;
      if (!alwaysRuns(groups, entry.groups)) continue;
      needs.push({ step: index });
      return { start: { word: earlier.word }, operations: operations.slice(length) };
    }
    return { start, operations };
  }
}
