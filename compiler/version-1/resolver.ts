import { show } from "../../runtime/base/show.js";
import { didYouMean } from "../../runtime/base/suggest.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Context } from "../language/context.js";
import { PLAIN_ORIGIN } from "../language/known.js";
import type { Owner } from "../language/scope.js";
import { ABSENT_READ, type Builtin, type Known, type Origin, type Read, type Resolved } from "../language/values.js";
import type { Entry } from "../names/entries.js";
import { checkRepeats, type InputColumns } from "../names/input-columns.js";
import type { Copying, Writers } from "../names/writers.js";
import { BUILTINS, isBuiltin } from "./builtins.js";
import { SHORT_FORM } from "./ways.js";

/** A name that is read, and what the reading rule has found for it. */
export interface Lookup {
  readonly name: string;
  readonly span: Span;
  readonly triesInput: boolean;
  readonly writer?: Entry | undefined;
  readonly isInFallback?: boolean;
  /** None for the filter, `distinct` and the group key. */
  readonly reader?: Entry | undefined;
}

/** Turns what a name may mean into a read, charges its owner, and reports names that mean nothing. */
export class Resolver {
  private readonly context: Context;
  private readonly input: InputColumns;
  private readonly writers: Writers;

  constructor(context: Context, input: InputColumns, writers: Writers) {
    this.context = context;
    this.input = input;
    this.writers = writers;
  }

  hint(name: string): string | undefined {
    const names = [...(this.input.names ?? []), ...this.writers.names, ...Object.keys(BUILTINS)];
    return didYouMean(
      name,
      names.filter((other) => other !== name),
    );
  }

  /** Whether an input column hides a computed or built-in name. One that is merely like it does not. */
  shadows(name: string): boolean | undefined {
    return this.input.has(name) && (this.input.spells(name) || this.writers.isReadFromInput(name));
  }

  resolve(owner: Owner, lookup: Lookup): Resolved {
    const { name, span, triesInput, writer, isInFallback } = lookup;
    const at = this.context.label(span);
    const builtin = this.builtinFor(owner, lookup);
    const isHidden = writer || (isBuiltin(name) && !BUILTINS[name].ranksLast);
    const isInput = triesInput && (isHidden ? this.shadows(name) : this.input.has(name));
    const fromInput: Known = { column: name, origin: { cells: name } };
    const unlessInput = (read: Read, origin: Origin = {}): Resolved => ({
      read: { input: name, otherwise: read },
      known: { column: name, origin: { cells: name, unless: { input: name, origin } } },
    });
    if (isInput) {
      checkRepeats(this.context, this.input, name, span);
      owner.needs.push({ column: name, at });
      return { read: { input: name }, known: fromInput };
    }
    const mayBeInput = isInput === undefined;
    if (writer) {
      const { read, known } = this.use(owner, writer);
      owner.needs.push(mayBeInput ? { column: name, step: writer.index, at } : { step: writer.index });
      return mayBeInput ? unlessInput(read, known.origin) : { read, known: { ...known, column: known.column ?? name } };
    }
    if (builtin) {
      const { effect, ranksLast } = BUILTINS[builtin];
      if (effect) owner.effects.add(effect);
      if (!mayBeInput) return { read: { builtin }, known: { column: name, origin: PLAIN_ORIGIN } };
      owner.needs.push({ column: name, missing: ranksLast ? "absent" : "builtin", at });
      return unlessInput({ builtin }, PLAIN_ORIGIN);
    }
    if (!mayBeInput) this.reportUnknown(lookup);
    const missing = isInFallback ? "absent" : this.context.compat ? "warn" : undefined;
    owner.needs.push({ column: name, ...(missing && { missing }), at });
    return { read: missing ? { input: name, otherwise: ABSENT_READ } : { input: name }, known: fromInput };
  }

  /** What an input column is once a copy has run its transformers on it. */
  throughCopy(owner: Owner, { entry, from }: Copying, plain: Resolved): Resolved {
    if (!entry.spec.valueTransformers?.length || plain.read.input !== from) return plain;
    const { known } = this.use(owner, entry);
    const { unless } = plain.known.origin ?? {};
    const origin = { ...known.origin, ...(known.origin?.cells && { cells: from }), unless };
    owner.needs.push({ step: entry.index });
    return {
      read: { input: from, copy: entry.index, otherwise: plain.read },
      known: { column: from, origin },
    };
  }

  private use(owner: Owner, writer: Entry): Resolved {
    const { read, known, effects } = this.writers.resultOf(writer);
    this.writers.used.add(writer.index);
    for (const effect of effects) owner.effects.add(effect);
    return { read, known: owner.ways.ofResult(known) };
  }

  private builtinFor({ ways }: Owner, { name, reader, isInFallback }: Lookup): Builtin | undefined {
    if (!isBuiltin(name)) return undefined;
    const isOffered = BUILTINS[name].ranksLast
      ? !this.context.compat && (ways === SHORT_FORM || !isInFallback)
      : reader !== undefined;
    return isOffered ? name : undefined;
  }

  private reportUnknown({ name, span, isInFallback, reader }: Lookup): void {
    const { reporter, places, compat } = this.context;
    const severity = compat || isInFallback ? "warning" : "error";
    const later = reader && this.writers.of(name).find((entry) => entry !== reader);
    const line = later && reporter.position(places.of(later.spec).start).line;
    const hint = later
      ? `line ${line} writes it, but later: steps come first, then let, and then columns from the top`
      : this.hint(name);
    if (line && later.priority !== undefined && reader.priority !== undefined)
      reporter.report(
        "read-before-write",
        span,
        { name: show(name), reader: reader.priority, writer: later.priority, line },
        { severity },
      );
    else if (!isInFallback)
      reporter.report("unknown-column", span, { name: show(name) }, { severity, hint: hint ?? this.input.describe() });
    else if (hint) reporter.report("never-there", span, { name: show(name), effect: "this alternative is absent" }, { hint });
  }
}
