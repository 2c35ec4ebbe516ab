import { type FindName, indexNames, withAliases } from "../../runtime/base/names.js";
import { show, showList } from "../../runtime/base/show.js";
import { bindExpansion, findExpanded, madeBy, sourcesOf } from "../../runtime/bind/expansion.js";
import type { Expansion } from "../../runtime/contracts/columns.js";
import type { InputOptions } from "../../runtime/public-types.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Context } from "../language/context.js";

/** What is known of the columns that the steps see, before any file is: those that are declared, and those that `expand` makes. */
export class InputColumns {
  /** All of them, if the input's columns are declared. */
  readonly names: readonly string[] | undefined;
  private readonly certain: readonly string[];
  private readonly gone: readonly string[];
  private readonly find: FindName | undefined;

  constructor({ columns, aliases = {} }: InputOptions, expansion: Expansion | undefined, compat: boolean) {
    this.certain = [...madeBy(expansion), ...Object.keys(aliases)];
    this.gone = expansion && "cols" in expansion ? sourcesOf(expansion).filter((name) => !madeBy(expansion).includes(name)) : [];
    if (!columns) return;
    const find = withAliases(
      indexNames(columns, () => !compat),
      columns,
      aliases,
    );
    const expanded = expansion && bindExpansion(expansion, columns, find);
    this.names = expanded?.names ?? columns;
    this.find = expanded ? findExpanded(expanded, find) : find;
  }

  /** Undefined if only a file can tell. */
  has(name: string): boolean | undefined {
    if (this.find) return this.find(name).length > 0;
    if (this.gone.includes(name)) return false;
    return this.certain.includes(name) || undefined;
  }

  /** Whether the name is a column's own, and not merely like it. */
  spells(name: string): boolean {
    return this.certain.includes(name) || (this.names?.includes(name) ?? false);
  }

  positionsOf(name: string): readonly number[] {
    return this.find?.(name) ?? [];
  }

  /** What to say of a name that is not there. */
  describe(): string {
    return this.names ? `the input has ${showList(this.names)}` : "expand has turned that column into rows";
  }
}

/** Reports a name that is read, and that the declared columns have more than once. */
export function checkRepeats(context: Context, input: InputColumns, name: string, span: Span): void {
  const positions = input.positionsOf(name);
  if (positions.length < 2 || context.compat) return;
  context.reporter.report(
    "repeated-column",
    span,
    { name: show(name), positions: positions.map((position) => position + 1).join(" and ") },
    { hint: `give the one that you mean an alias, as in input: { aliases: { second: { position: ${positions[1]! + 1} } } }` },
  );
}
