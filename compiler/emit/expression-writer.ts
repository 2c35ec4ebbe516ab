import { type Code, helpers, join, js, NOTHING, variable } from "../code/code.js";
import { Namer } from "../code/namer.js";
import { ABSENT, heap, isBlank, ROW_PARAMETERS, Value } from "../code/symbols.js";
import { CHAIN, CURRENT, linksOf } from "../language/basics.js";
import type { Emitter, Evaluation, Expr } from "../language/expression.js";
import { holds } from "../language/nodes.js";

const { keepNumber } = helpers("values/given-number", "keepNumber");

const CURRENT_VALUE = variable("current");
const GIVEN_VALUE = variable("given");
const PARAMETERS = [{ name: CURRENT_VALUE, type: Value }, { name: GIVEN_VALUE, type: Value }, ...ROW_PARAMETERS];

/** Writes the code of expressions. What that code relies on is declared by a subclass. */
export abstract class ExpressionWriter {
  locals = new Namer([]);
  given = NOTHING;
  /** The expressions of the current function whose results have a name. */
  private named = new Map<Expr, Code>();

  protected abstract get out(): Emitter;

  express(expr: Expr, current: Code): Code {
    if (this.named.has(expr) || this.isExpression(expr)) return this.expressOwn(expr, current);
    const links = linksOf(expr);
    const nests = links.every(
      (link, index) => this.isExpression(link) && (index === 0 || !holds(link.op.ignoresCurrent, link.data)),
    );
    return nests ? links.reduce((value, link) => this.express(link, value), current) : this.declareFunction(expr, current);
  }

  bind(expr: Expr, current: Code, hint: string, role: string): Code {
    const { statements, result } = this.workOut(expr, current);
    const name = this.locals.camel(hint, role);
    this.named.set(expr, name);
    return join([statements, js`const ${name} = ${result};`], "\n");
  }

  isBound(expr: Expr): boolean {
    return this.named.has(expr);
  }

  assign(expr: Expr, value: Code): Code {
    const { op } = expr;
    if (op === CURRENT) return NOTHING;
    if (!this.mayRewriteNumber(expr)) return this.assignOwn(expr, value);
    const given = this.locals.camel(`before ${op.name}`, "");
    return js`const ${given} = ${value};
      ${this.assignOwn(expr, value)}
      ${keepNumber}(${heap}, ${given}, ${value});`;
  }

  private assignOwn(expr: Expr, value: Code): Code {
    const { op } = expr;
    const statements = op.express
      ? js`${value} = ${this.expressOwn(expr, value)};`
      : op.emit!(expr as Expr<never>, value, this.out);
    if (!testsForBlank(expr)) return statements;
    const test = js`if (!${isBlank}(${heap}, ${value}))`;
    if (op.express) return js`${test} ${statements}`;
    return js`${test} {
      ${statements}
    }`;
  }

  evaluate(expr: Expr, current: Code, name: string): Evaluation {
    const { initial, rest } = this.opening(expr, current);
    const value = this.locals.exact(name);
    const isChanged = rest.some(({ op }) => !op.passesOn);
    const statements = js`${isChanged ? js`let` : js`const`} ${value} = ${initial};
      ${rest.map((link) => this.assign(link, value))}`;
    return { statements, result: value };
  }

  workOut(expr: Expr, current: Code): Evaluation {
    const [first, ...others] = linksOf(expr);
    const isOne = !first || (others.length === 0 && this.isExpression(first) && !first.readsCurrent) || expr.op.form !== undefined;
    return isOne ? { statements: NOTHING, result: this.express(expr, current) } : this.evaluate(expr, current, "value");
  }

  protected beginLocals(): void {
    this.locals = new Namer([]);
    this.named = new Map();
  }

  private isExpression(expr: Expr): boolean {
    return expr.op.express !== undefined && !testsForBlank(expr) && !this.mayRewriteNumber(expr);
  }

  /** It makes text of a cell that is later read as a number, in a format where a point does not mean what it does in a workbook. */
  private mayRewriteNumber({ op, known, readsCurrent }: Expr): boolean {
    const isText = op.form === undefined && (known.type?.name ?? "string") === "string";
    const rewrites = readsCurrent && !op.passesOn && op !== CHAIN;
    return rewrites && isText && known.column !== undefined && this.out.plan.columnsWithOtherPoint.has(known.column);
  }

  private expressOwn(expr: Expr, current: Code): Code {
    return this.named.get(expr) ?? expr.op.express!(expr as Expr<never>, current, this.out);
  }

  /** For statements inside an expression, which run only if that reaches them. Returns the call. */
  private declareFunction(expr: Expr, current: Code): Code {
    const { locals, named, given, out } = this;
    this.beginLocals();
    this.given = GIVEN_VALUE;
    const { statements, result } = this.evaluate(expr, CURRENT_VALUE, "value");
    Object.assign(this, { locals, named, given });
    const parameters = PARAMETERS.filter(({ name }) => statements.has(name));
    const name = out.names.camel(`${out.subject} ${linksOf(expr).at(-1)!.op.name}`, "Part");
    out.inputFunction(js`function ${name}(${join(
      parameters.map((some) => js`${some.name}: ${some.type}`),
      ", ",
    )}): ${Value} {
      ${statements}
      return ${result};
    }`);
    const passed = parameters.map((some) =>
      some.name === CURRENT_VALUE ? current : some.name === GIVEN_VALUE ? given : some.name,
    );
    return js`${name}(${join(passed, ", ")})`;
  }

  /** The first value, and the links that are left to run on it. */
  private opening(expr: Expr, current: Code): { initial: Code; rest: readonly Expr[] } {
    const links = linksOf(expr);
    const [first, ...others] = links;
    if (!first || first.readsCurrent) return { initial: current, rest: links };
    return this.isExpression(first) ? { initial: this.express(first, current), rest: others } : { initial: ABSENT, rest: links };
  }
}

const testsForBlank = ({ op, data }: Expr): boolean => holds(op.skipsBlank, data) && !op.keepsBlank;
