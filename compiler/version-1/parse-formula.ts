import type { Rounding } from "../../runtime/base/rounding.js";
import { show } from "../../runtime/base/show.js";
import { didYouMean } from "../../runtime/base/suggest.js";
import type { Place } from "../../runtime/faults/fault.js";
import type { Span } from "../diagnostics/reporter.js";
import { FormulaFault } from "../formula/fault.js";
import type { Expr } from "../language/expression.js";
import { is, node } from "../language/nodes.js";
import { ARITHMETIC, type Arithmetic, NUMBER, ROUND, SIGN } from "../numbers/operators.js";
import { INTERVAL } from "./operators.js";
import { type FormulaToken, tokenise } from "./tokens.js";

/** What a formula's parts are made with. */
export interface FormulaSetting {
  readonly rounding: Rounding;
  readonly isZeroIfBlank: boolean;
  readonly place: Place;
  /** Hears of each name as it is parsed, and gives it as an exact number or as text. The current value has no name. */
  takeName(name: string | undefined, span: Span, as: "number" | "date"): Expr;
}

const FUNCTIONS = ["abs", "min", "max", "floor", "ceil", "round", "days", "seconds"];
const MOST_DIGITS = 1000;
const OPERATORS: readonly Readonly<Record<string, Arithmetic>>[] = [
  { "+": "add", "-": "subtract" },
  { "*": "multiply", "/": "divide" },
];

/** By recursive descent: a method for each level of precedence. */
class Parser {
  private readonly tokens: readonly FormulaToken[];
  private readonly setting: FormulaSetting;
  private position = 0;

  constructor(tokens: readonly FormulaToken[], setting: FormulaSetting) {
    this.tokens = tokens;
    this.setting = setting;
  }

  whole(): Expr {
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

  private operation(level = 0): Expr {
    const operators = OPERATORS[level];
    if (!operators) return this.signed();
    let left = this.operation(level + 1);
    while (this.next.kind === "sign" && Object.hasOwn(operators, this.next.text)) {
      const { text, span } = this.tokens[this.position++]!;
      const right = this.operation(level + 1);
      if (text === "/" && is(right, NUMBER) && !/[1-9]/.test(right.data)) throw new FormulaFault("divides by zero", span);
      left = this.arithmetic(operators[text]!, left, right);
    }
    return left;
  }

  private arithmetic(kind: Arithmetic, left: Expr, right: Expr): Expr {
    return node(ARITHMETIC, kind, { args: [left, right], place: this.setting.place });
  }

  private signed(): Expr {
    if (!this.take("-")) return this.term();
    const of = this.signed();
    return is(of, NUMBER) && !of.data.startsWith("-") ? node(NUMBER, `-${of.data}`) : node(SIGN, "negate", { args: [of] });
  }

  private term(): Expr {
    const token = this.next;
    if (this.take("(")) {
      const inner = this.operation();
      this.expect(")");
      return inner;
    }
    if (token.kind === "number" || token.kind === "function") this.position++;
    if (token.kind === "number") return node(NUMBER, token.text);
    if (token.kind !== "function") return this.name("number", "a number or a name");
    this.expect("(");
    const call = this.call(token);
    this.expect(")", this.next.text === "," ? `${token.text} takes no more arguments` : undefined);
    return call;
  }

  private name(as: "number" | "date", wanted: string): Expr {
    const { kind, text, span } = this.next;
    if (kind !== "name") throw this.unexpected(wanted);
    this.position++;
    return this.setting.takeName(text === "" ? undefined : text, span, as);
  }

  private call({ text: name, span }: FormulaToken): Expr {
    switch (name) {
      case "abs":
        return node(SIGN, name, { args: [this.operation()] });
      case "floor":
      case "ceil":
        return node(ROUND, { digits: 0, rounding: name }, { args: [this.operation()] });
      case "round": {
        const args = [this.operation()];
        return node(ROUND, { digits: this.take(",") ? this.digits() : 0, rounding: this.setting.rounding }, { args });
      }
      case "min":
      case "max": {
        let left = this.operation();
        this.expect(",", `${name} takes two or more values; for the rows of a group, use aggregate`);
        do left = this.arithmetic(name, left, this.operation());
        while (this.take(","));
        return left;
      }
      case "days":
      case "seconds": {
        const from = this.name("date", "the name of a column of dates");
        this.expect(",", `write ${name}(from, to)`);
        const args = [from, this.name("date", "the name of a column of dates")];
        return node(INTERVAL, { unit: name, isZeroIfBlank: this.setting.isZeroIfBlank }, { args });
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
export function parseFormula(text: string, setting: FormulaSetting): Expr {
  return new Parser(tokenise(text), setting).whole();
}
