import { show } from "../../runtime/base/show.js";
import { didYouMean } from "../../runtime/base/suggest.js";
import type { Span } from "../diagnostics/reporter.js";
import { FormulaFault, type FormulaToken, tokenise } from "./tokens.js";

/** `Leaf` is what stands for a column. */
export type Expression<Leaf> =
  | { readonly kind: "number"; readonly text: string }
  | { readonly kind: "column"; readonly column: Leaf }
  | { readonly kind: "negate" | "abs" | "floor" | "ceil"; readonly of: Expression<Leaf> }
  | { readonly kind: "round"; readonly of: Expression<Leaf>; readonly digits: number }
  | { readonly kind: Arithmetic; readonly left: Expression<Leaf>; readonly right: Expression<Leaf> }
  | { readonly kind: "days" | "seconds"; readonly from: Leaf; readonly to: Leaf };

type Arithmetic = "add" | "subtract" | "multiply" | "divide" | "min" | "max";

/** Hears of each name as it is parsed, and gives what stands for it. The current value has no name. */
export type TakeName<Leaf> = (name: string | undefined, span: Span, as: "number" | "date") => Leaf;

const FUNCTIONS = ["abs", "min", "max", "floor", "ceil", "round", "days", "seconds"];
const MOST_DIGITS = 1000;
const OPERATORS: readonly Readonly<Record<string, Arithmetic>>[] = [
  { "+": "add", "-": "subtract" },
  { "*": "multiply", "/": "divide" },
];

/** By recursive descent: a method for each level of precedence. */
class Parser<Leaf> {
  private readonly tokens: readonly FormulaToken[];
  private readonly takeName: TakeName<Leaf>;
  private position = 0;

  constructor(tokens: readonly FormulaToken[], takeName: TakeName<Leaf>) {
    this.tokens = tokens;
    this.takeName = takeName;
  }

  whole(): Expression<Leaf> {
    const expression = this.operation();
    if (this.next.kind !== "end") throw this.unexpected("an operator");
    return expression;
  }

  private get next(): FormulaToken {
    return this.tokens[this.position]!;
  }

  private take(sign: string): boolean {
    const isThere = this.next.kind === "sign" && this.next.text === sign;
    if (isThere) this.position++;
    return isThere;
  }

  private expect(sign: string, hint?: string): void {
    if (!this.take(sign)) throw this.unexpected(show(sign), hint);
  }

  private operation(level = 0): Expression<Leaf> {
    const operators = OPERATORS[level];
    if (!operators) return this.signed();
    let left = this.operation(level + 1);
    while (this.next.kind === "sign" && Object.hasOwn(operators, this.next.text)) {
      const { text, span } = this.tokens[this.position++]!;
      const right = this.operation(level + 1);
      if (text === "/" && right.kind === "number" && !/[1-9]/.test(right.text)) throw new FormulaFault("divides by zero", span);
      left = { kind: operators[text]!, left, right };
    }
    return left;
  }

  private signed(): Expression<Leaf> {
    if (!this.take("-")) return this.term();
    const of = this.signed();
    return of.kind === "number" && !of.text.startsWith("-") ? { kind: "number", text: `-${of.text}` } : { kind: "negate", of };
  }

  private term(): Expression<Leaf> {
    const token = this.next;
    if (this.take("(")) {
      const inner = this.operation();
      this.expect(")");
      return inner;
    }
    if (token.kind === "number" || token.kind === "function") this.position++;
    if (token.kind === "number") return { kind: "number", text: token.text };
    if (token.kind !== "function") return { kind: "column", column: this.name("number", "a number or a name") };
    this.expect("(");
    const call = this.call(token);
    this.expect(")", this.next.text === "," ? `${token.text} takes no more arguments` : undefined);
    return call;
  }

  private name(as: "number" | "date", wanted: string): Leaf {
    const { kind, text, span } = this.next;
    if (kind !== "name") throw this.unexpected(wanted);
    this.position++;
    return this.takeName(text === "" ? undefined : text, span, as);
  }

  private call({ text: name, span }: FormulaToken): Expression<Leaf> {
    switch (name) {
      case "abs":
      case "floor":
      case "ceil":
        return { kind: name, of: this.operation() };
      case "round":
        return { kind: name, of: this.operation(), digits: this.take(",") ? this.digits() : 0 };
      case "min":
      case "max": {
        let left = this.operation();
        this.expect(",", `${name} takes two or more values; for the rows of a group, use aggregate`);
        do left = { kind: name, left, right: this.operation() };
        while (this.take(","));
        return left;
      }
      case "days":
      case "seconds": {
        const from = this.name("date", "the name of a column of dates");
        this.expect(",", `write ${name}(from, to)`);
        return { kind: name, from, to: this.name("date", "the name of a column of dates") };
      }
      default: {
        const hint =
          didYouMean(name, FUNCTIONS) ??
          `the functions are ${FUNCTIONS.join(", ")}; to choose, use case, and to add rows up, aggregate`;
        throw new FormulaFault(`has no function ${show(name)}`, span, hint);
      }
    }
  }

  private digits(): number {
    const sign = this.take("-") ? -1 : 1;
    const { kind, text } = this.next;
    if (kind !== "number" || !/^\d+$/.test(text) || Number(text) > MOST_DIGITS)
      throw this.unexpected(`a count of digits up to ${MOST_DIGITS}`);
    this.position++;
    return sign * Number(text);
  }

  private unexpected(wanted: string, hint?: string): FormulaFault {
    const { kind, text, span } = this.next;
    const found = kind === "end" ? "ends" : `has ${show(text)}`;
    return new FormulaFault(
      `${found} where ${wanted} belongs`,
      span,
      hint ?? likelyMeant(this.tokens[this.position - 1], this.next),
    );
  }
}

function likelyMeant(before: FormulaToken | undefined, found: FormulaToken): string | undefined {
  if (before?.kind === "number" && found.text === ",") return "a number in a formula has a point, as in 1.19";
  if (before?.text === "*" && found.text === "*") return "there are no powers; multiply instead";
  if (found.text === "%") return "for 19%, write 0.19";
  if (before?.kind === "name" && found.kind !== "end" && !"(),".includes(found.text))
    return "put a name with spaces or signs in braces, as in {Net price}";
  return found.kind === "sign" && !"+-*/(),".includes(found.text)
    ? "the operators are + - * /, and a name with other signs goes in {braces}"
    : undefined;
}

/** Throws a FormulaFault. */
export function parseFormula<Leaf>(text: string, takeName: TakeName<Leaf>): Expression<Leaf> {
  return new Parser(tokenise(text), takeName).whole();
}
