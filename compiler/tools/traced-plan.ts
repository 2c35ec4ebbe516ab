import { helpers, js } from "../code/code.js";
import { state } from "../code/symbols.js";
import { CHAIN, CURRENT, chainOf, linksOf, READ } from "../language/basics.js";
import type { Expr, Operator } from "../language/expression.js";
import { is, node } from "../language/nodes.js";
import type { Computation, Plan, StagePlan } from "../language/plan.js";

const { traced } = helpers("node/explain/tracer", "traced");

/** A column, or one of a stage's keys. */
export interface Subject {
  readonly name: string;
  readonly stage: number;
  /** Its place in its stage's list, if it is a column. */
  readonly step?: number;
  readonly at?: string | undefined;
}

/** A place in the code where a value is told. */
export interface Point {
  readonly subject: Subject;
  /** The step as the mapping writes it, or the name that is read. */
  readonly label: string;
  readonly at: string | undefined;
}

const TRACE: Operator<number> = {
  name: "trace",
  express: ({ data }, current) => js`${traced}(${state}, ${data}, ${current})`,
};

/** Makes a plan whose code tells the value of each step, and of each name that is read. It goes row by row. */
export class Tracing {
  readonly points: Point[] = [];
  /** Those of the stage that is being traced. */
  private computations: readonly Computation[] = [];

  plan(plan: Plan, group: string): Plan {
    const groups = plan.groups.map((some) =>
      some.name === group ? { ...some, stages: some.stages.map((stage, index) => this.stage(stage, index + 1)) } : some,
    );
    return { ...this.stage(plan, 0), groups };
  }

  private stage<Some extends StagePlan>(plan: Some, stage: number): Some {
    const { filter, distinct, grouping, reorders } = plan;
    this.computations = plan.computations;
    const keysOf = (name: string, key: readonly Expr[]): Expr[] => {
      const subject = { name, stage };
      return key.map((part) => this.expression(part, subject));
    };
    return {
      ...plan,
      computations: plan.computations.map((computation) => this.computation(computation, stage)),
      filter: filter && { ...filter, condition: this.expression(filter.condition, { name: "filter", stage }) },
      distinct: distinct && { ...distinct, key: keysOf("distinct", distinct.key) },
      grouping: grouping && { ...grouping, key: keysOf(grouping.gathers ? "groupBy" : "groupColumn", grouping.key) },
      reorders: reorders && { ...reorders, folds: undefined },
      batched: undefined,
    };
  }

  private computation(computation: Computation, stage: number): Computation {
    const { name, step, at, word, value } = computation;
    const subject = { name: word === undefined ? "each copied cell" : name, stage, step, at };
    const given = word === undefined ? [this.trace(value, { subject, label: "the cell", at: undefined })] : [];
    return { ...computation, value: chainOf([...given, ...linksOf(this.expression(value, subject))], value.known) };
  }

  /** A part that several others share stays shared, as the code may work it out once for all. */
  private expression(expr: Expr, subject: Subject, done = new Map<Expr, Expr>()): Expr {
    if (done.has(expr)) return done.get(expr)!;
    const args = expr.args.map((arg) => this.expression(arg, subject, done));
    const own = { ...expr, args: expr.op === CHAIN ? args.flatMap(linksOf) : args };
    const label = expr.op.form === undefined && expr.op !== CURRENT ? this.labelOf(expr) : undefined;
    const told = label === undefined ? [] : [this.trace(expr, { subject, label, at: expr.place.mapping })];
    const result = told.length === 0 ? own : { ...chainOf([...linksOf(own), ...told], expr.known), place: expr.place };
    done.set(expr, result);
    return result;
  }

  private labelOf(expr: Expr): string | undefined {
    if (expr.written !== undefined || !is(expr, READ)) return expr.written;
    const { input, param, builtin, word } = expr.data;
    return input ?? param ?? builtin ?? this.computations.find((some) => word !== undefined && some.word === word)?.name;
  }

  private trace({ known }: Expr, point: Point): Expr {
    return node(TRACE, this.points.push(point) - 1, { known });
  }
}
