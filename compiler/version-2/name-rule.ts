import { foldCase } from "../../runtime/base/names.js";
import { show } from "../../runtime/base/show.js";
import { didYouMean } from "../../runtime/base/suggest.js";
import type { WrittenFormat } from "../../runtime/values/decimal.js";
import type { EntrySpec } from "../../schema/mapping.js";
import type { Span } from "../diagnostics/reporter.js";
import { sharedOrigin } from "../formula/choices.js";
import { FUNCTIONS } from "../functions/index.js";
import type { Context } from "../language/context.js";
import { effectBeyondGroups, positionalEffect } from "../language/effects.js";
import type { PlannedParam } from "../language/plan.js";
import type { Owner, Ways } from "../language/scope.js";
import { ABSENT_READ, type Known, type Resolved } from "../language/values.js";
import { type Entry, writesColumn } from "../names/entries.js";
import { checkRepeats, type InputColumns } from "../names/input-columns.js";
import { Names } from "../names/names.js";
import { knownOfParam } from "./params.js";
import { keepsValueOf } from "./same-value.js";
import { asHandedOn } from "./types.js";

export interface NameRuleRequest {
  readonly context: Context;
  readonly ranked: readonly Entry[];
  readonly input: InputColumns;
  readonly ways: Ways;
  readonly params: readonly PlannedParam[];
  /** Those that something reads. */
  readonly usedParams: Set<string>;
  /** The input columns that may be missing. */
  readonly optional: readonly string[];
  /** How the input's numbers are written. */
  readonly written: WrittenFormat | undefined;
}

/** Who reads a name. */
interface Reader {
  readonly owner: Owner;
  /** It sees the entries before this rank. */
  readonly rank: number;
  /** Where it looks for a name, in turn. */
  readonly sections: readonly Entry["section"][];
  readonly item: number | undefined;
}

const NOTHING_READ: Resolved = { read: ABSENT_READ, known: {} };

const FUNCTIONS_FOR_NAMES: Readonly<Record<string, string>> = {
  inputName: "for the file's name, write inputName()",
  inputLine: "for the row's line, write inputLine()",
  TRUE: "for the boolean, write true",
  FALSE: "for the boolean, write false",
  null: 'for a blank, write ""',
  NULL: 'for a blank, write ""',
};

/** A constant of an earlier stage is still read from the row. */
function handedOn({ constant: _constant, isUnstarted: _isUnstarted, ...known }: Known): Known {
  return asHandedOn(known);
}

const inFormula = (name: string): string => (/^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(name) ? name : `{${name}}`);

/** A name is a parameter or an entry of `let`. Otherwise it is the input's column. */
export class NameRule extends Names {
  override readonly knownOfCells: Known;
  private readonly request: NameRuleRequest;
  /** The entries of `columns`, by their names in any case. */
  private readonly outputs = new Map<string, Entry<EntrySpec>>();

  constructor(request: NameRuleRequest) {
    super(request.context, request.ranked, request.input, request.ways);
    this.request = request;
    const { earlier } = request.input;
    const origin = earlier
      ? sharedOrigin([...earlier.columns.values(), ...(earlier.others ? [earlier.others] : [])])
      : { written: request.written };
    this.knownOfCells = { origin, isCell: true };
    for (const entry of request.ranked.filter(writesColumn))
      if (entry.section === "columns") this.outputs.set(foldCase(entry.spec.toCol), entry);
  }

  forStep(entry: Entry): Owner {
    return this.ownerFor(entry, undefined, true);
  }

  readStart(owner: Owner, _reader: Entry, name: string, span: Span): Resolved {
    return owner.read(name, span, false);
  }

  forRowTest(user: string, seesAggregates = false): Owner {
    return this.ownerFor(undefined, user, true, seesAggregates);
  }

  hint(name: string): string | undefined {
    const own = this.writers.names.filter((other) => this.entryOf("let", other) ?? this.entryOf("items", other));
    const helpers = [...own, ...(this.input.earlier?.helperNames ?? [])];
    return didYouMean(name, [...(this.input.names ?? []), ...helpers, ...this.request.params.map((param) => param.name)]);
  }

  protected forGathering(entry: Entry | undefined): Owner {
    return this.ownerFor(entry, "an aggregate", false);
  }

  private ownerFor(entry: Entry | undefined, user: string | undefined, isWary: boolean, seesAggregates = false): Owner {
    const owner: Owner = {
      ...this.owner(entry, (_owner, name, span) => this.readBare(reader, name, span)),
      user,
      seesAggregates,
      readFrom: (side, name, span) => (side === "input" ? this.readInput(reader, name, span) : this.readOutput(reader, name, span)),
      heed: (name, span) => {
        if (isWary) this.warnIfMadeAgain(reader, name, span);
        this.warnIfMadeLater(reader, name, span);
      },
    };
    const isAfterItems = entry !== undefined && user === undefined && entry.section !== "items";
    const sections = isAfterItems ? ([entry.section === "item" ? "item" : "items", "let"] as const) : (["let"] as const);
    const reader: Reader = { owner, rank: entry?.rank ?? Number.POSITIVE_INFINITY, sections, item: entry?.item };
    return owner;
  }

  private entryOf(section: Entry["section"], name: string): Entry<EntrySpec> | undefined {
    return this.writers.of(name).find((entry) => entry.section === section);
  }

  private paramOf(name: string): PlannedParam | undefined {
    return this.request.params.find((param) => param.name === name);
  }

  private helperOf({ rank, sections, item }: Reader, name: string): Entry<EntrySpec> | undefined {
    const isSeen = (entry: Entry): boolean =>
      entry.rank < rank && sections.includes(entry.section) && (entry.item ?? item) === item;
    return this.writers.of(name).findLast(isSeen);
  }

  private readBare(reader: Reader, name: string, span: Span): Resolved {
    const [param, helper] = [this.paramOf(name), this.helperOf(reader, name)];
    if (helper) return this.readEntry(reader, helper, span);
    if (!param) return this.readInput(reader, name, span, this.otherMeaning(reader, name));
    this.request.usedParams.add(name);
    return { read: { param: name }, known: { ...knownOfParam(param), column: name } };
  }

  private readOutput(reader: Reader, name: string, span: Span): Resolved {
    const entry = this.entryOf("columns", name);
    if (entry && entry.rank < reader.rank) return this.readEntry(reader, entry, span);
    const earlier = [...this.outputs.values()].filter(({ rank }) => rank < reader.rank).map(({ spec }) => spec.toCol);
    const hint = entry
      ? "an entry sees only those above it, and let comes before columns"
      : (didYouMean(name, earlier) ?? "output. reads an earlier entry of columns");
    this.context.reporter.report("unknown-column", span, { name: show(`output.${name}`) }, { hint });
    return NOTHING_READ;
  }

  private readEntry({ owner }: Reader, entry: Entry<EntrySpec>, span: Span): Resolved {
    const { read, known, effects } = this.writers.resultOf(entry);
    const name = entry.spec.toCol;
    const { user, seesAggregates } = owner;
    const cause = seesAggregates ? effectBeyondGroups(effects) : positionalEffect(effects);
    this.writers.used.add(entry.index);
    if (user && cause) {
      const hint = "that is known only when the rows are written, so read it in a further stage, under then";
      this.context.reporter.report("depends-on-position", span, { user, name: show(name), cause }, { hint });
      return { read: ABSENT_READ, known };
    }
    for (const effect of effects) owner.effects.add(effect);
    owner.needs.push({ step: entry.index });
    return { read, known: { ...owner.ways.ofResult(known), column: known.column ?? name } };
  }

  private readInput({ owner }: Reader, name: string, span: Span, otherMeaning?: string): Resolved {
    const { context, input } = this;
    const { optional, written } = this.request;
    const at = context.label(span);
    const own = input.knownOf(name);
    const known = own ? { ...handedOn(own), column: name } : { column: name, origin: { cells: name, written }, isCell: true };
    checkRepeats(context, input, name, span);
    if (optional.includes(name)) {
      owner.needs.push({ column: name, missing: "absent", at });
      return { read: { input: name, otherwise: ABSENT_READ }, known };
    }
    if (input.has(name) === false)
      context.reporter.report(
        "unknown-column",
        span,
        { name: show(name) },
        { hint: otherMeaning ?? this.hint(name) ?? input.describe() },
      );
    const advice = otherMeaning && `${otherMeaning[0]!.toUpperCase()}${otherMeaning.slice(1)}.`;
    owner.needs.push({ column: name, at, ...(advice && { advice }) });
    return { read: { input: name }, known };
  }

  /** What a name may stand for, if the input has no such column. */
  private otherMeaning({ rank, owner }: Reader, name: string): string | undefined {
    const [helper, output] = [this.entryOf("let", name), this.outputs.get(foldCase(name))];
    if (helper && helper.rank > rank) return `let has ${show(name)} further down, but an entry sees only those above it`;
    if (this.entryOf("items", name))
      return `rows sets ${show(name)}, but only columns see that; a further stage, under then, can read it`;
    if (output && output.rank < rank && owner.user && positionalEffect(this.writers.resultOf(output).effects))
      return `columns works ${show(output.spec.toCol)} out later, so read it in a further stage, under then`;
    if (output && output.rank < rank) return `for the entry of columns, write output.${inFormula(output.spec.toCol)} in a formula`;
    if (output && output.rank > rank) return `columns has ${show(output.spec.toCol)} further down; to read it here, move it to let`;
    if (/^(input|output)\./.test(name)) return `only a formula can read that, as in = ${name}`;
    if (name.startsWith("=")) return "a formula starts with = and a space";
    if (FUNCTIONS.some((some) => name.startsWith(`${some.name}(`))) return "a formula starts with = and a space";
    if (owner.user === "sort" && /^-| (asc|desc)$/i.test(name)) return "give the order as in { by: x, order: desc }";
    return Object.hasOwn(FUNCTIONS_FOR_NAMES, name) ? FUNCTIONS_FOR_NAMES[name] : undefined;
  }

  private warnIfMadeLater({ rank }: Reader, name: string, span: Span): void {
    const { reporter, places, lastChecks } = this.context;
    const helper = this.entryOf("let", name);
    if (!helper || helper.rank <= rank || this.input.has(name) === false) return;
    lastChecks.push(() => {
      if (keepsValueOf(name, this.writers.resultOf(helper).value, this.request.written)) return;
      const hint = `an entry sees only those above it, so move that one up, or write input.${inFormula(name)} in a formula`;
      reporter.report("made-again", span, { name: show(name), line: reporter.lineName(places.of(helper.spec), span) }, { hint });
    });
  }

  private warnIfMadeAgain(reader: Reader, name: string, span: Span): void {
    const { reporter } = this.context;
    const output = this.outputs.get(foldCase(name));
    if (
      !output ||
      output.rank >= reader.rank ||
      this.paramOf(name) ||
      this.helperOf(reader, name) ||
      this.input.has(name) === false
    )
      return;
    const { value, effects } = this.writers.resultOf(output);
    const couldBeMeant = reader.owner.user === undefined || positionalEffect(effects) === undefined;
    if (!couldBeMeant || keepsValueOf(name, value, this.request.written)) return;
    const hint = `write output.${inFormula(output.spec.toCol)} for the new value, or input.${inFormula(name)} for the input's, in a formula`;
    reporter.report(
      "made-again",
      span,
      { name: show(name), line: reporter.lineName(this.context.places.of(output.spec), span) },
      { hint },
    );
  }
}
