import { show } from "../../runtime/base/show.js";
import { isHidden } from "../../runtime/bind/needs.js";
import type { Namesake } from "../../runtime/contracts/columns.js";
import type { Span } from "../diagnostics/reporter.js";
import { type Effect, positionalEffect } from "../language/effects.js";
import type { Owner } from "../language/scope.js";
import { ABSENT_READ, type Resolved } from "../language/values.js";
import { type Entry, sharesGroup } from "../names/entries.js";
import { Names } from "../names/names.js";
import type { Copying } from "../names/writers.js";
import { BUILTINS, isBuiltin } from "./builtins.js";
import { type Lookup, Resolver } from "./resolver.js";

/** The reading rule of version 1, under which the input file may decide what a name means. */
export class ReadingRule extends Names {
  private readonly resolver = new Resolver(this.context, this.input, this.writers);

  hint(name: string): string | undefined {
    return this.resolver.hint(name);
  }

  forStep(reader: Entry): Owner {
    return this.owner(reader, (owner, name, span, isInFallback) =>
      this.readLatest(owner, { name, span, isInFallback, reader }, (entry) => entry.rank < reader.rank),
    );
  }

  /** The name that an entry of the short form starts with: a helper, else the input's column, else an earlier entry. */
  readStart(owner: Owner, reader: Entry, name: string, span: Span): Resolved {
    if (reader.section === "columnMapping") return owner.read(name, span, false);
    const earlier = this.writers.of(name).filter(({ rank }) => rank < reader.rank);
    const helper = earlier.find(({ section }) => section === "let");
    if (helper) return this.resolver.resolve(owner, { name, span, reader, triesInput: false, writer: helper });
    const renamed = this.renamedTo(name);
    if (renamed && earlier.length === 0) return owner.read(name, span, false);
    const { read, known } = this.resolver.resolve(owner, { name, span, reader, triesInput: true, writer: earlier.at(-1) });
    // Whether it is the input's or the entry's may depend on the file, and a column's type must not.
    return { read, known: { ...known, type: undefined } };
  }

  /** For the filter, `distinct` and the group key, a name is the input column, else the computed column's final value. */
  forRowTest(user: string): Owner {
    const { context, writers, resolver } = this;
    return this.owner(undefined, (owner, name, span) => {
      const writer = writers.of(name).at(-1);
      const cause = this.positionalCause(name, writer);
      if (cause && !context.compat && !this.mayBeInputInstead(user, name, span, cause)) return { read: ABSENT_READ, known: {} };
      // csv-mapper groups only by input columns.
      const takesInputOnly = cause !== undefined || (context.compat && user === "groupColumn");
      if (!cause && !context.compat) this.checkNamesake(user, name, span);
      const source = writer ? name : (this.renamedTo(name)?.from ?? name);
      return resolver.resolve(owner, { name: source, span, triesInput: true, writer: takesInputOnly ? undefined : writer });
    });
  }

  /** An aggregate reads as its step does, but past what depends on the groups, so that a total may have its column's name. */
  protected forGathering(reader: Entry): Owner {
    const { writers } = this;
    const isUsable = (entry: Entry): boolean => entry.rank < reader.rank && !positionalEffect(writers.resultOf(entry).effects);
    return this.owner(reader, (owner, name, span, isInFallback) => {
      const earlier = writers.of(name).filter(({ rank }) => rank < reader.rank);
      const cause = earlier.some(isUsable) ? undefined : this.positionalCause(name, earlier.at(-1));
      if (cause && !this.mayBeInputInstead("aggregate", name, span, cause)) return { read: ABSENT_READ, known: {} };
      return this.readLatest(owner, { name, span, isInFallback, reader: cause ? undefined : reader }, isUsable, reader);
    });
  }

  /** The latest write in a shared group, else the input's column, else the latest write in any group. */
  private readLatest(
    owner: Owner,
    lookup: Omit<Lookup, "triesInput">,
    isEarlier: (entry: Entry) => boolean,
    reader = lookup.reader!,
  ): Resolved {
    const { writers, resolver } = this;
    const earlier = writers.of(lookup.name).filter(isEarlier);
    const shared = earlier.findLast((entry) => sharesGroup(entry, reader));
    // A copy is a write too, so one that comes after the last shared write brings the input's value back.
    const copying = writers.lastCopy(
      lookup.name,
      (entry) => entry.rank > (shared?.rank ?? -1) && isEarlier(entry) && sharesGroup(entry, reader),
    );
    const plain =
      copying && copying.from !== lookup.name
        ? resolver.resolve(owner, { ...lookup, name: copying.from, triesInput: true })
        : resolver.resolve(owner, { ...lookup, triesInput: !shared || copying !== undefined, writer: shared ?? earlier.at(-1) });
    return copying ? resolver.throughCopy(owner, copying, plain) : plain;
  }

  /** Warns if an input column takes the place of one that the mapping makes, or leaves that to the run. */
  private checkNamesake(user: string, name: string, span: Span): void {
    const { context, writers, resolver, input } = this;
    const writer = writers.of(name).at(-1);
    const copying = writers.lastCopy(name, () => true);
    const isInput = resolver.shadows(name);
    // A name that a copy gives is lost only to a column that is known to be there.
    const maker = writer ?? (isInput ? copying?.entry : undefined);
    if (!maker || isInput === false) return;
    const madeFrom = writer ? writers.sourcesOf(writer) : [copying!.from];
    if (madeFrom.includes(name)) return;
    const namesake: Namesake = { name, user, at: context.label(span), madeFrom };
    const isSure = isInput && (!input.names || isHidden(namesake, (column) => input.positionsOf(column)));
    if (isSure) {
      const { line } = context.reporter.position(context.places.of(maker.spec).start);
      context.reporter.report("hidden-column", span, { user, name: show(name), line });
    }
    const isTold = isSure && context.runsAtOnce;
    if (!isTold && !this.namesakes.has(name)) this.namesakes.set(name, namesake);
  }

  /** The copy that gives a column this name, unless the input is known to have the name too. */
  private renamedTo(name: string): Copying | undefined {
    const copying = this.writers.lastCopy(name, () => true);
    return copying?.from === name || this.resolver.shadows(name) ? undefined : copying;
  }

  private positionalCause(name: string, writer: Entry | undefined): Effect | undefined {
    return positionalEffect(writer ? this.writers.resultOf(writer).effects : [isBuiltin(name) ? BUILTINS[name].effect : undefined]);
  }

  /** For a name whose computed value cannot be read. Reports it, unless the input is known to have such a column. */
  private mayBeInputInstead(user: string, name: string, span: Span, cause: Effect): boolean {
    const { reporter, runsAtOnce } = this.context;
    if (this.resolver.shadows(name) ?? this.writers.isReadFromInput(name)) return true;
    const isDeclared = this.input.names !== undefined;
    const hint = isDeclared ? undefined : "if the input has a column of this name, declare it in input.columns";
    const mayYetBeInput = !isDeclared && runsAtOnce;
    reporter.report(
      "depends-on-position",
      span,
      { user, name: show(name), cause },
      { hint, severity: mayYetBeInput ? "warning" : "error" },
    );
    return mayYetBeInput;
  }
}
