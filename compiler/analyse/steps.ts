import type { CopyStep, Need } from "../../runtime/contracts/columns.js";
import { ABSENT_WORD, FIRST_STEP_WORD } from "../../runtime/contracts/output.js";
import type { EntrySpec } from "../../schema/mapping.js";
import { CURRENT, chainOf, current, fold, linksOf, READ, readOf, TEXT } from "../language/basics.js";
import type { Context } from "../language/context.js";
import type { Effect } from "../language/effects.js";
import type { Expr } from "../language/expression.js";
import { fingerprint, is } from "../language/nodes.js";
import type { Computation, PlannedStep, Renamer } from "../language/plan.js";
import type { Owner } from "../language/scope.js";
import { ABSENT_READ, type ColumnType, type Known, type Read } from "../language/values.js";
import { type CopySpec, type Entry, isCopy, isVirtual, selectionOf, writesColumn } from "../names/entries.js";
import type { InputColumns } from "../names/input-columns.js";
import type { Names } from "../names/names.js";
import type { Result } from "../names/writers.js";
import { type AnalysedChain, noStart, topChain } from "./chains.js";
import { analyseRenaming, checkCopy, checkMatching } from "./copies.js";
import { alwaysRuns, outputGroups } from "./groups.js";
import { chooseByItem } from "./items.js";
import { warnIfNeverFilled, warnIfTransformer, warnOfLostType } from "./warnings.js";

const fingerprintOf = (links: readonly Expr[]): string => links.map(fingerprint).join();

/** Where a value lies that needs no code. */
function plainRead(value: Expr): Read | undefined {
  if (!is(value, READ)) return undefined;
  const { builtin, param, otherwise = {} } = value.data;
  return (builtin ?? param) === undefined && Object.keys(otherwise).length === 0 ? value.data : undefined;
}

function typeToWrite({ type }: Known = {}): ColumnType | undefined {
  return type?.name === "string" && !type.isNullable ? undefined : type;
}

function ownTypes({ typed, earlier }: InputColumns): CopyStep<ColumnType>["types"] {
  const types = [...typed]
    .map(([name, known]) => [name, typeToWrite(known)] as const)
    .filter(([, type]) => type ?? earlier?.others?.type);
  return types.length > 0 ? types : undefined;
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
    const { spec, index, groups, priority } = entry;
    if (writesColumn(entry)) this.steps[index] = await this.planColumn(entry);
    else if (isCopy(entry)) this.steps[index] = await this.planCopy(entry);
    else if ("cols" in spec) this.steps[index] = { kind: "remove", names: spec.cols, groups, priority };
  }

  private async planCopy(entry: Entry<CopySpec>): Promise<PlannedStep> {
    const { context, names } = this;
    const { spec, index, groups, priority } = entry;
    const selection = selectionOf(spec);
    const rename = spec.rename && context.places.entries(spec.rename);
    await checkMatching(context, spec);
    checkCopy(context, names, spec);
    const naming = await analyseRenaming(context, names.forRenaming(entry), spec);
    if (naming.op !== CURRENT) this.renamers.push({ step: index, value: naming });
    const newName = (name: string): string | undefined => {
      const made = fold(naming, name);
      return made === null ? name : made;
    };

    const owner = names.forStep(entry);
    const chain = await topChain(
      context,
      owner,
      current({ origin: { cells: selection }, ...names.knownOfCells }),
      spec.valueTransformers,
    );
    const isTransformed = chain.value.op !== CURRENT || undefined;
    if (isTransformed) this.compute(entry, chain.value, "copied", undefined);
    const shared = this.finish(entry, owner, chain, { read: ABSENT_READ, newName });
    return {
      kind: "copy",
      ...selection,
      rename,
      isTransformed,
      ...(!isTransformed && { type: typeToWrite(names.input.earlier?.others), types: ownTypes(names.input) }),
      groups,
      priority,
      ...shared,
      at: context.label(context.places.of(spec)),
    };
  }

  private async planColumn(entry: Entry<EntrySpec>): Promise<PlannedStep> {
    const { context, names } = this;
    const { spec, groups, priority } = entry;
    const name = spec.toCol;
    const owner = names.forStep(entry);
    if (entry.section === "item" || entry.section === "items") owner.effects.add("the items of rows");
    const analysed =
      entry.section === "items"
        ? { value: chooseByItem(context, names.writers, entry, owner), lostType: undefined }
        : await topChain(context, owner, this.readFirst(entry, owner), spec.valueTransformers, entry);
    warnIfNeverFilled(context, spec, analysed.value.known);

    const own = owner.effects.size === 0 ? this.reuseEarlier(entry, analysed.value, owner.needs) : analysed.value;
    const value = owner.ahead.length > 0 ? chainOf([...owner.ahead, ...linksOf(own)], own.known) : own;
    const plain = plainRead(value);
    const source = plain ? (plain.input ?? plain.word ?? ABSENT_WORD) : this.nextWord++;
    if (!plain) {
      this.compute(entry, value, name, Number(source));
      if (owner.effects.size === 0) this.finished.set(fingerprintOf(linksOf(analysed.value)), { entry, word: Number(source) });
    }
    const shared = this.finish(entry, owner, analysed, { read: plain ?? { word: Number(source) } });
    return { kind: "column", name, source, groups, priority, ...shared };
  }

  private readFirst(entry: Entry<EntrySpec>, owner: Owner): Expr {
    const { fromCol } = entry.spec;
    if (fromCol === undefined) return noStart(owner);
    const span = this.context.places.of(entry.spec, "fromCol");
    if (entry.section !== "columnMapping") warnIfTransformer(this.context, this.names, entry.spec);
    return readOf(this.names.readStart(owner, entry, fromCol, span));
  }

  private compute({ spec, index, groups, item }: Entry, value: Expr, name: string, word: number | undefined): void {
    const at = this.context.label(this.context.places.of(spec));
    this.computations.push({ value, step: index, name, word, at, item, alwaysRuns: alwaysRuns(groups, this.allGroups) });
  }

  /** Makes the step's result known to later ones, and gives what copies and columns alike tell the runtime. */
  private finish(
    entry: Entry,
    owner: Owner,
    { value, lostType }: AnalysedChain,
    result: Pick<Result, "read" | "newName">,
  ): { type?: ColumnType | undefined; needs?: Need[] } {
    const { known } = value;
    const needs = distinctNeeds(owner.needs);
    for (const effect of owner.effects) this.effects.add(effect);
    this.names.writers.results.set(entry.index, { ...result, known, value, needs, effects: owner.effects });
    if (lostType && !isVirtual(entry)) warnOfLostType(this.context, lostType);
    return {
      ...(typeToWrite(known) && { type: known.type }),
      ...(needs.length > 0 && { needs }),
    };
  }

  /** Starts from the result of an earlier step that does the first part of this chain, and runs whenever this one does. */
  private reuseEarlier(entry: Entry, value: Expr, needs: Need[]): Expr {
    const links = linksOf(value);
    for (let length = links.length; length > 0; length--) {
      const last = links[length - 1]!;
      const earlier = this.finished.get(fingerprintOf(links.slice(0, length)));
      if (!earlier || last.op === TEXT || !alwaysRuns(earlier.entry.groups, entry.groups)) continue;
      needs.push({ step: earlier.entry.index });
      return chainOf([readOf({ read: { word: earlier.word }, known: last.known }), ...links.slice(length)], value.known);
    }
    return value;
  }
}
