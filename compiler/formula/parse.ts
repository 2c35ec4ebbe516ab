import { show } from "../../runtime/base/show.js";
import type { Span } from "../diagnostics/reporter.js";
import { FormulaFault } from "./fault.js";
import { signMeant } from "./lookalikes.js";
import type { Sign, Syntax, Word } from "./syntax.js";
import { type Lexeme, lexemesOf } from "./tokens.js";

const DEEPEST_FORMULA = 32;

const KEYWORDS = ["and", "or", "not", "in", "true", "false"];
const COMPARISONS = ["=", "<>", "<", "<=", ">", ">=", "==", "!="];
const OTHER_SPELLINGS: Readonly<Record<string, Sign>> = { "==": "=", "!=": "<>" };

/** By recursive descent: a method for each level of precedence, from the loosest. */
class Parser {
  private readonly lexemes: readonly Lexeme[];
  private position = 0;
  private depth = 0;

  constructor(lexemes: readonly Lexeme[]) {
    this.lexemes = lexemes;
  }

  whole(): Syntax {
    const formula = this.disjunction();
    if (this.next.kind !== "end") throw this.unexpected("an operator");
    return formula;
  }

  private disjunction(): Syntax {
    return this.series(["or"], () => this.series(["and"], () => this.negation()));
  }

  private negation(): Syntax {
    const { span } = this.next;
    if (!this.take("not")) return this.comparison();
    return { kind: "not", operand: this.nested(() => this.negation()), span: this.since(span) };
  }

  private comparison(): Syntax {
    const left = this.joining();
    if (this.sees("in") || (this.sees("not") && this.sees("in", 1))) return this.membership(left);
    const sign = this.takeSign(COMPARISONS);
    if (!sign) return left;
    const right = this.joining();
    if (COMPARISONS.some((other) => this.sees(other)))
      throw new FormulaFault(
        "compares the result of a comparison",
        this.next.span,
        "join two comparisons with and, as in a < b and b < c",
      );
    return { kind: "binary", sign, left, right, span: this.since(left.span) };
  }

  private membership(value: Syntax): Syntax {
    const isNegated = this.take("not");
    this.expect("in");
    if (this.take("(")) return { kind: "inList", value, items: this.listUntil(")"), isNegated, span: this.since(value.span) };
    const test: Syntax = {
      kind: "inTable",
      key: value,
      name: this.name("a list in ( ), or a table"),
      span: this.since(value.span),
    };
    return isNegated ? { kind: "not", operand: test, span: test.span } : test;
  }

  private joining(): Syntax {
    return this.series(["&"], () => this.series(["+", "-"], () => this.series(["*", "/"], () => this.signed())));
  }

  private signed(): Syntax {
    const { span } = this.next;
    if (!this.take("-")) return this.operand();
    if (this.next.kind === "number") return { kind: "number", text: `-${this.advance().text}`, span: this.since(span) };
    return { kind: "negate", operand: this.nested(() => this.signed()), span: this.since(span) };
  }

  private operand(): Syntax {
    const { kind, text, span } = this.next;
    if (this.take("(")) {
      const inner = this.nested(() => this.disjunction());
      this.expect(")");
      return { ...inner, span: this.since(span) };
    }
    if (kind === "number" || kind === "text") return { kind, text: this.advance().text, span };
    if (this.take("true") || this.take("false")) return { kind: "boolean", text, span };
    const name = this.name("a value");
    if (kind === "name" && text === "") return { kind: "current", span };
    if (kind === "word" && this.take("("))
      return { kind: "call", name, args: this.take(")") ? [] : this.listUntil(")"), span: this.since(span) };
    if (this.take("[")) {
      const keys = this.listUntil("]");
      return { kind: "table", name, keys, column: this.take(".") ? this.nameAfterDot() : undefined, span: this.since(span) };
    }
    if (kind === "word" && (text === "input" || text === "output") && this.take("."))
      return { kind: "name", text: this.nameAfterDot().text, side: text, span: this.since(span) };
    return { kind: "name", text, side: undefined, span };
  }

  private series(signs: readonly string[], part: () => Syntax): Syntax {
    let left = part();
    for (let sign = this.takeSign(signs); sign; sign = this.takeSign(signs))
      left = { kind: "binary", sign, left, right: part(), span: this.since(left.span) };
    return left;
  }

  private listUntil(closing: string): Syntax[] {
    const items: Syntax[] = [];
    do items.push(this.nested(() => this.disjunction()));
    while (this.take(","));
    this.expect(closing);
    return items;
  }

  private nested(parse: () => Syntax): Syntax {
    if (++this.depth > DEEPEST_FORMULA)
      throw new FormulaFault(`is more than ${DEEPEST_FORMULA} levels deep`, this.next.span, "work parts of it out under let");
    const inner = parse();
    this.depth--;
    return inner;
  }

  private name(wanted: string): Word {
    const { kind, text } = this.next;
    if (kind !== "name" && (kind !== "word" || KEYWORDS.includes(text))) throw this.unexpected(wanted);
    return this.advance();
  }

  /** Here a keyword can only be a name. */
  private nameAfterDot(): Word {
    return this.next.kind === "word" ? this.advance() : this.name("a column's name");
  }

  private get next(): Lexeme {
    return this.lexemes[this.position]!;
  }

  private advance(): Lexeme {
    return this.lexemes[this.position++]!;
  }

  private sees(sign: string, ahead = 0): boolean {
    const lexeme = this.lexemes[this.position + ahead];
    return (lexeme?.kind === "sign" || lexeme?.kind === "word") && lexeme.text === sign;
  }

  private take(sign: string): boolean {
    const isThere = this.sees(sign);
    if (isThere) this.position++;
    return isThere;
  }

  private takeSign(signs: readonly string[]): Sign | undefined {
    const sign = signs.find((some) => this.take(some));
    return sign === undefined ? undefined : (OTHER_SPELLINGS[sign] ?? (sign as Sign));
  }

  private expect(sign: string): void {
    if (!this.take(sign)) throw this.unexpected(show(sign));
  }

  /** From a place up to the last lexeme that has been taken. */
  private since({ start }: Span): Span {
    return { start, end: this.lexemes[this.position - 1]!.span.end };
  }

  private unexpected(wanted: string): FormulaFault {
    const { kind, text, span } = this.next;
    const found = kind === "end" ? "ends" : `has ${show(text)}`;
    return new FormulaFault(`${found} where ${wanted} belongs`, span, signMeant(this.lexemes[this.position - 1], this.next));
  }
}

/** Throws a FormulaFault, whose span is in the formula's text. */
export function parseSyntax(formula: string): Syntax {
  return new Parser(lexemesOf(formula)).whole();
}
