import { type FindName, indexNames } from "../../runtime/base/names.js";
import { show, showList } from "../../runtime/base/show.js";
import { didYouMean } from "../../runtime/base/suggest.js";
import { copyFilter } from "../../runtime/bind/layout.js";
import { type Need, VIRTUAL_GROUP } from "../../runtime/contracts/columns.js";
import type { StepSpec } from "../../schema/mapping.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Context, Owner } from "../language/context.js";
import { ABSENT_READ, BUILTINS, type Builtin, type Effect, type Known, type Read, type Resolved } from "../language/plan.js";

/** A step of the list, with its turn. */
export interface Entry {
  readonly spec: StepSpec;
  readonly index: number;
  readonly rank: number;
  readonly priority: number;
  readonly groups: readonly string[];
}

/** What a column step gives its readers, once it is analysed. */
export interface Result {
  readonly read: Read;
  readonly known: Known;
  readonly needs: readonly Need[];
  /** Its own, and those of all that it reads. */
  readonly effects: ReadonlySet<Effect>;
}

const BUILTIN_EFFECTS: Record<Builtin, Effect> = { index: "counters", groupFirstIndex: "row groups", groupRows: "groupRows" };
const POSITIONAL: readonly Effect[] = ["counters", "row groups", "groupRows", "random"];

function sharesGroup(left: Entry, right: Entry): boolean {
  return (
    left.groups.some((group) => group === VIRTUAL_GROUP || right.groups.includes(group)) || right.groups.includes(VIRTUAL_GROUP)
  );
}

/** The reading rule: what each name means to each reader. */
export class Names {
  readonly results = new Map<number, Result>();
  /** The steps that something reads. */
  readonly used = new Set<number>();
  readonly declared: readonly string[] | undefined;
  private readonly context: Context;
  private readonly find: FindName | undefined;
  /** In the order of evaluation. */
  private readonly writers = new Map<string, Entry[]>();
  private readonly copies: { entry: Entry; covers(name: string): boolean }[] = [];

  constructor(context: Context, ranked: readonly Entry[], declared: readonly string[] | undefined) {
    this.context = context;
    this.declared = declared;
    this.find = declared && indexNames(declared, () => !context.compat);
    for (const entry of ranked) {
      const { spec } = entry;
      if (spec.type === "copyFromOriginal")
        this.copies.push({
          entry,
          covers: copyFilter({ ...(spec.includeCols && { include: spec.includeCols }), exclude: spec.excludeCols ?? [] }),
        });
      else if (spec.type !== "removeColumns" && !this.writers.get(spec.toCol)?.push(entry)) this.writers.set(spec.toCol, [entry]);
    }
  }

  /** Undefined if the input's columns are not declared. */
  isInput(name: string): boolean | undefined {
    return this.find && this.find(name).length > 0;
  }

  hint(name: string): string | undefined {
    return didYouMean(
      name,
      [...(this.declared ?? []), ...this.writers.keys(), ...BUILTINS].filter((other) => other !== name),
    );
  }

  forStep(reader: Entry, target: string): Owner {
    const owner: Owner = {
      target,
      step: reader.index,
      needs: [],
      effects: new Set(),
      read: (name, span, isInFallback) => {
        const earlier = (this.writers.get(name) ?? []).filter(({ rank }) => rank < reader.rank);
        const shared = earlier.findLast((entry) => sharesGroup(entry, reader));
        // A copy is a write too, so one that comes after the last shared write brings the input's value back.
        const isCopiedOver = this.copies.some(
          ({ entry, covers }) =>
            entry.rank > (shared?.rank ?? -1) && entry.rank < reader.rank && sharesGroup(entry, reader) && covers(name),
        );
        return this.resolve(owner, name, span, {
          triesInput: !shared || isCopiedOver,
          writer: shared ?? earlier.at(-1),
          isInFallback,
          reader,
        });
      },
    };
    return owner;
  }

  /** For the filter and the group key, a name is the input column, else the computed column's final value. */
  forRowTest(user: string): Owner {
    const owner: Owner = {
      target: undefined,
      step: undefined,
      needs: [],
      effects: new Set(),
      read: (name, span) => {
        const writer = this.writers.get(name)?.at(-1);
        const effects = writer ? [...this.results.get(writer.index)!.effects] : isBuiltin(name) ? [BUILTIN_EFFECTS[name]] : [];
        const cause = POSITIONAL.find((effect) => effects.includes(effect));
        const isSurelyInput = this.shadows(name) ?? this.isReadFromInput(name);
        // csv-mapper groups only by input columns.
        const takesInputOnly = cause !== undefined || (this.context.compat && user === "groupColumn");
        if (cause && !isSurelyInput && !this.context.compat) {
          const hint = this.declared ? undefined : "if the input has a column of this name, declare it in input.columns";
          const mayYetBeInput = !this.declared && this.context.runsAtOnce;
          this.context.reporter.report(
            "depends-on-position",
            span,
            { user, name: show(name), cause },
            { hint, severity: mayYetBeInput ? "warning" : "error" },
          );
          if (!mayYetBeInput) return { read: ABSENT_READ, known: {} };
        }
        return this.resolve(owner, name, span, {
          triesInput: true,
          writer: takesInputOnly ? undefined : writer,
          isInFallback: false,
        });
      },
    };
    return owner;
  }

  /** Whether an input column hides a computed or built-in name. One that is merely like it does not. */
  private shadows(name: string): boolean | undefined {
    return this.isInput(name) && (this.declared!.includes(name) || this.isReadFromInput(name));
  }

  private isReadFromInput(name: string): boolean {
    return [...this.results.values()].some(({ needs }) =>
      needs.some((need) => need.column === name && need.step === undefined && !need.missing),
    );
  }

  private resolve(
    owner: Owner,
    name: string,
    span: Span,
    {
      triesInput,
      writer,
      isInFallback,
      reader,
    }: { triesInput: boolean; writer: Entry | undefined; isInFallback: boolean; reader?: Entry },
  ): Resolved {
    const at = this.context.label(span);
    const isInput = triesInput && (writer || isBuiltin(name) ? this.shadows(name) : this.isInput(name));
    if (isInput) {
      this.checkRepeats(name, span);
      owner.needs.push({ column: name, at });
      return { read: { input: name }, known: { column: name } };
    }
    const mayBeInput = isInput === undefined;
    if (writer) {
      const { read, known, effects } = this.results.get(writer.index)!;
      const { type: _type, ...facts } = known;
      this.used.add(writer.index);
      for (const effect of effects) owner.effects.add(effect);
      owner.needs.push(mayBeInput ? { column: name, step: writer.index, at } : { step: writer.index });
      return mayBeInput
        ? { read: { input: name, otherwise: read }, known: { column: name, point: known.point } }
        : { read, known: { ...facts, column: known.column ?? name } };
    }
    if (isBuiltin(name) && reader) {
      owner.effects.add(BUILTIN_EFFECTS[name]);
      if (mayBeInput) owner.needs.push({ column: name, missing: "builtin", at });
      return { read: mayBeInput ? { input: name, otherwise: { builtin: name } } : { builtin: name }, known: { column: name } };
    }
    if (!mayBeInput) this.reportUnknown(name, span, isInFallback, reader);
    const missing = isInFallback ? "absent" : this.context.compat ? "warn" : undefined;
    owner.needs.push({ column: name, ...(missing && { missing }), at });
    return { read: missing ? { input: name, otherwise: ABSENT_READ } : { input: name }, known: { column: name } };
  }

  private checkRepeats(name: string, span: Span): void {
    const positions = this.find!(name);
    if (positions.length < 2 || this.context.compat) return;
    this.context.reporter.report("repeated-column", span, {
      name: show(name),
      positions: positions.map((position) => position + 1).join(" and "),
    });
  }

  private reportUnknown(name: string, span: Span, isInFallback: boolean, reader: Entry | undefined): void {
    const { reporter, places, compat } = this.context;
    const severity = compat || isInFallback ? "warning" : "error";
    const later = this.writers.get(name)?.find((entry) => entry !== reader);
    const hint = this.hint(name);
    if (later && reader) {
      const { line } = reporter.position(places.of(later.spec).start);
      reporter.report(
        "read-before-write",
        span,
        { name: show(name), reader: reader.priority, writer: later.priority, line },
        { severity },
      );
    } else if (!isInFallback)
      reporter.report(
        "unknown-column",
        span,
        { name: show(name) },
        { severity, hint: hint ?? `the input has ${showList(this.declared!)}` },
      );
    else if (hint) reporter.report("never-there", span, { name: show(name), effect: "this alternative is absent" }, { hint });
  }
}

function isBuiltin(name: string): name is Builtin {
  return (BUILTINS as readonly string[]).includes(name);
}
