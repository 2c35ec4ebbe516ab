import { counted, show } from "../../runtime/base/show.js";
import { didYouMean } from "../../runtime/base/suggest.js";
import { decimalText, parsePlain } from "../../runtime/values/decimal.js";
import type { Operation } from "../../runtime/values/figures.js";
import { ALL, ANY, not } from "../conditions/operators.js";
import type { Span } from "../diagnostics/reporter.js";
import { readOf, textNode } from "../language/basics.js";
import { CONCAT } from "../language/concat.js";
import { constantKnown, numberKnown } from "../language/known.js";
import { IN_A_FORMULA, warnOfEscape } from "../language/literal-text.js";
import { node } from "../language/nodes.js";
import { NUMBER_OF_PARAM, type Relation } from "../numbers/figures.js";
import { NUMBER } from "../numbers/operators.js";
import type { NamedTable, NamedTables } from "../tables/named.js";
import { calculate, changeSign } from "./arithmetic.js";
import { compare, isAmong, isNoneOf } from "./comparison.js";
import { FormulaFault } from "./fault.js";
import { arityOf, type FormulaFunction } from "./function.js";
import { functionMeant } from "./lookalikes.js";
import { GIVEN, TRUTH } from "./operators.js";
import { checkTurn } from "./other-rows.js";
import type { Sign, Syntax, Word } from "./syntax.js";
import { isInTable, tableCell } from "./tables.js";
import { type Setting, type Site, Term, testTerm, textTerm } from "./term.js";

const OPERATIONS: Partial<Record<Sign, Operation>> = { "+": "add", "-": "subtract", "*": "multiply", "/": "divide" };
const RELATIONS: Partial<Record<Sign, Relation>> = { "<": "lt", "<=": "lte", "=": "eq", "<>": "ne", ">=": "gte", ">": "gt" };

/** What a formula can name, beside columns. */
export interface Library {
  readonly functions: readonly FormulaFunction[];
  readonly tables: NamedTables;
}

type SyntaxOf<Kind extends Syntax["kind"]> = Extract<Syntax, { kind: Kind }>;

/** The parts that one sign joins, as in `a & b & c`. */
function joinedBy(sign: Sign, syntax: Syntax): Syntax[] {
  return syntax.kind === "binary" && syntax.sign === sign ? [...joinedBy(sign, syntax.left), syntax.right] : [syntax];
}

/** Gives each part of a formula its type and its meaning. It throws a FormulaFault, whose span is in the mapping. */
export class Checker {
  readsCurrent = false;
  private readonly setting: Setting;
  private readonly library: Library;
  private readonly inMapping: (span: Span) => Span;
  private readonly hasCurrent: boolean;

  constructor(setting: Setting, library: Library, inMapping: (span: Span) => Span, hasCurrent: boolean) {
    this.setting = setting;
    this.library = library;
    this.inMapping = inMapping;
    this.hasCurrent = hasCurrent;
  }

  async term(syntax: Syntax): Promise<Term> {
    const site: Site = { setting: this.setting, span: this.inMapping(syntax.span) };
    switch (syntax.kind) {
      case "number":
        return this.number(site, syntax.text);
      case "text":
        return new Term(site, {
          known: constantKnown(syntax.text),
          value: () => textNode(syntax.text),
          quoted: syntax.text,
          isConstant: true,
        });
      case "boolean":
        return new Term(site, { ...testTerm(site, node(TRUTH, syntax.text === "true")).parts, value: () => textNode(syntax.text) });
      case "current":
        return this.current(site);
      case "name":
        return this.name(site, syntax);
      case "call":
        return this.call(site, syntax);
      case "table": {
        const column = syntax.column && { text: syntax.column.text, span: this.inMapping(syntax.column.span) };
        return tableCell(site, this.table(syntax.name), await this.terms(syntax.keys), column);
      }
      case "inTable":
        return isInTable(site, this.table(syntax.name), await this.term(syntax.key));
      case "inList":
        return testTerm(
          site,
          (syntax.isNegated ? isNoneOf : isAmong)(await this.term(syntax.value), await this.terms(syntax.items)),
        );
      case "not":
        return testTerm(site, not((await this.term(syntax.operand)).test()));
      case "negate":
        return changeSign(site, "negate", await this.term(syntax.operand));
      case "binary":
        return this.binary(site, syntax);
    }
  }

  private async terms(all: readonly Syntax[]): Promise<Term[]> {
    const terms: Term[] = [];
    for (const syntax of all) terms.push(await this.term(syntax));
    return terms;
  }

  private number(site: Site, text: string): Term {
    const number = parsePlain(text)!;
    const decimal = decimalText(number, ".");
    const known = { ...numberKnown(".", number.scale, true), constant: decimal };
    return new Term(site, {
      known,
      value: () => textNode(decimal),
      figure: () => node(NUMBER, decimal),
      decimal,
      isConstant: true,
    });
  }

  private current(site: Site): Term {
    if (!this.hasCurrent)
      throw new FormulaFault("reads {}, but nothing comes before it", site.span, "name the column, as in {Net price}");
    this.readsCurrent = true;
    return textTerm(site, node(GIVEN, null, { known: this.setting.scope.input }));
  }

  private name(site: Site, { text, side }: SyntaxOf<"name">): Term {
    const { owner } = this.setting.scope;
    if (!side) owner.heed(text, site.span);
    const resolved = side ? owner.readFrom(side, text, site.span) : owner.read(text, site.span, false);
    const { read, known } = resolved;
    const { param } = read;
    const figure = param !== undefined && known.type?.name === "number" ? () => node(NUMBER_OF_PARAM, param) : undefined;
    return new Term(site, { known, value: () => readOf(resolved), figure, isConstant: param !== undefined });
  }

  private async call(site: Site, { name, args }: SyntaxOf<"call">): Promise<Term> {
    const { functions } = this.library;
    const called = functions.find((some) => some.name === name.text);
    if (!called)
      throw new FormulaFault(`has no function ${show(name.text)}`, this.inMapping(name.span), this.functionHint(name.text));
    const { least, most } = arityOf(called);
    if (args.length < least || args.length > most)
      throw new FormulaFault(`gives ${name.text} ${counted(args.length, "argument")}`, site.span, `write ${called.signature}`);
    if (!called.readsGroup?.(args.length)) return called.build(site, ...(await this.terms(args)));
    checkTurn(site, called.name, { isAggregate: true });
    const setting = { ...this.setting, scope: this.setting.scope.gathering(), blankTests: [] };
    const cell = await new Checker(setting, this.library, this.inMapping, false).terms(args.slice(0, 1));
    return called.build(site, ...cell, ...(await this.terms(args.slice(1))));
  }

  private functionHint(name: string): string {
    const { functions } = this.library;
    const inOtherCase = functions.find((some) => some.name.toLowerCase() === name.toLowerCase().replaceAll("_", ""));
    const names = functions.map((some) => some.name);
    return inOtherCase
      ? `write ${inOtherCase.signature}`
      : (functionMeant(name) ?? didYouMean(name, names) ?? `the functions are ${names.join(", ")}`);
  }

  private table({ text, span }: Word): NamedTable {
    const { tables } = this.library;
    const table = tables.find(text);
    if (table) return table;
    const hint = didYouMean(text, tables.names) ?? 'list it under tables; a list of values goes in ( ), as in x in ("a", "b")';
    throw new FormulaFault(`has no table ${show(text)}`, this.inMapping(span), hint);
  }

  private async binary(site: Site, syntax: SyntaxOf<"binary">): Promise<Term> {
    const { sign } = syntax;
    const [operation, relation] = [OPERATIONS[sign], RELATIONS[sign]];
    if (operation) return calculate(site, operation, await this.term(syntax.left), await this.term(syntax.right));
    if (relation) return testTerm(site, compare(await this.term(syntax.left), relation, await this.term(syntax.right)));
    const parts = await this.terms(joinedBy(sign, syntax));
    if (sign !== "&") return testTerm(site, node(sign === "and" ? ALL : ANY, null, { args: parts.map((part) => part.test()) }));
    for (const part of parts) warnOfEscape(part.parts.quoted, part.site.span, this.setting.scope.context, IN_A_FORMULA);
    const isFilled = parts.some(({ known }) => known.isFilled);
    return textTerm(site, node(CONCAT, [], { args: parts.map((part) => part.text()) }), { isFilled });
  }
}
