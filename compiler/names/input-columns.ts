import { type FindName, indexNames, withAliases } from "../../runtime/base/names.js";
import { show, showList } from "../../runtime/base/show.js";
import { bindExpansion, findExpanded, madeBy, sourcesOf } from "../../runtime/bind/expansion.js";
import type { Expansion } from "../../runtime/contracts/columns.js";
import type { InputOptions } from "../../runtime/public-types.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Context } from "../language/context.js";
import { cutFrom, numberKnown } from "../language/known.js";
import type { Known } from "../language/values.js";

/** An entry of `let` that tells a layout where groups start. No template can name it, as it has braces. */
export const STARTS_GROUP = "{starts group}";

/** What a stage hands to a later one, or to its layout. */
export interface EarlierStage {
  /** Its columns, as far as they are known without a file. */
  readonly columns: ReadonlyMap<string, Known>;
  /** What is known of the others, if it has any. */
  readonly others: Known | undefined;
  /** The entries of `let` that no column hides. */
  readonly helperNames: readonly string[];
  /** Has the entry handed on. */
  readHelper(name: string): Known;
}

/** What is known of the columns that the steps see, before any file is: those that are declared, and those that `expand` makes. */
export class InputColumns {
  /** All of them, if the input's columns are declared. */
  readonly names: readonly string[] | undefined;
  readonly earlier: EarlierStage | undefined;
  /** The columns that are more than cells of a file. */
  readonly typed: ReadonlyMap<string, Known>;
  private readonly certain: readonly string[];
  private readonly gone: readonly string[];
  private readonly find: FindName | undefined;

  constructor({ columns, aliases = {} }: InputOptions, expansion: Expansion | undefined, compat: boolean, earlier?: EarlierStage) {
    const isCounted = expansion && "isCounted" in expansion;
    const made = madeBy(expansion).map((name): [string, Known] => [name, isCounted ? numberKnown(".", 0, true) : { isCell: true }]);
    const cut =
      expansion && "col" in expansion && earlier
        ? [[expansion.as, cutFrom(earlier.columns.get(expansion.col) ?? {})] as const]
        : [];
    this.earlier = earlier;
    this.typed = new Map([...(earlier?.columns ?? []), ...(earlier || isCounted ? made : []), ...cut]);
    this.certain = [...madeBy(expansion), ...Object.keys(aliases), ...(earlier?.columns.keys() ?? [])];
    this.gone = expansion && "cols" in expansion ? sourcesOf(expansion).filter((name) => !madeBy(expansion).includes(name)) : [];
    if (!columns) return;
    const find = withAliases(
      indexNames(columns, () => !compat && !earlier),
      columns,
      aliases,
    );
    const expanded = expansion && bindExpansion(expansion, columns, find);
    this.names = expanded?.names ?? columns;
    this.find = expanded ? findExpanded(expanded, find) : find;
  }

  /** Undefined if only a file can tell. */
  has(name: string): boolean | undefined {
    if (this.earlier?.helperNames.includes(name) && !this.gone.includes(name)) return true;
    if (this.find) return this.find(name).length > 0;
    if (this.gone.includes(name)) return false;
    return this.certain.includes(name) || undefined;
  }

  /** Nothing for a cell of a file. */
  knownOf(name: string): Known | undefined {
    const { earlier } = this;
    const helper = earlier?.helperNames.includes(name) ? earlier.readHelper(name) : undefined;
    return this.typed.get(name) ?? helper ?? earlier?.others;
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
    if (this.earlier && this.names) {
      const all = [...this.names, ...this.earlier.helperNames].filter((name) => name !== STARTS_GROUP);
      return `the names here are ${showList(all)}; to read another column of the input, give it an entry under let`;
    }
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
