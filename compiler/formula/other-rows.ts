// What the functions share that look at other rows than their own.

import { type Code, js, literal } from "../code/code.js";
import { fromInteger, heap, state } from "../code/symbols.js";
import { secondsOf } from "../dates/operators.js";
import { textNode } from "../language/basics.js";
import type { Effect } from "../language/effects.js";
import type { Emitter, Expr, Operator } from "../language/expression.js";
import { numberKnown } from "../language/known.js";
import { node } from "../language/nodes.js";
import { type Aggregate, isArithmetic } from "../language/plan.js";
import type { Known } from "../language/values.js";
import { FormulaFault } from "./fault.js";
import { GIVEN } from "./operators.js";
import { type Site, type Term, textTerm } from "./term.js";

export const TOTAL: Operator<{ readonly index: number }> = {
  name: "aggregate",
  ignoresCurrent: true,
  effect: "aggregate",
  express: ({ data: { index } }, _current, out) => js`${state}.totals + 2 * ${out.aggregate(index)}`,
  kernel: ({ data: { index } }, _current, out) => out.totals[index]!,
};

/** Refuses a function where the rows and their groups are not yet settled. */
export function checkTurn({ setting, span }: Site, name: string, { isAggregate = false } = {}): void {
  const { user, seesAggregates } = setting.scope.owner;
  if (user === undefined || (isAggregate && seesAggregates)) return;
  const hint =
    user === "a layout" ? "work it out under let" : "work it out under let or columns, and read it in a further stage, under then";
  throw new FormulaFault(`calls ${name}, which ${user} cannot depend on`, span, hint);
}

/** For a function whose result depends on the rows that are written. */
export function inTurn(site: Site, name: string, effect: Effect): void {
  checkTurn(site, name);
  site.setting.scope.owner.effects.add(effect);
}

/** A count from 1 that the run keeps of the written rows. `number` is the code that reads it. */
export function positionTerm(site: Site, name: string, effect: Effect, number: Code): Term {
  const position: Operator<null> = { name, ignoresCurrent: true, effect, express: () => js`${fromInteger}(${heap}, ${number})` };
  inTurn(site, name, effect);
  return textTerm(site, node(position, null), numberKnown(".", 0, true));
}

/** A list is only its text once it is kept for another row. */
export function keptKnown({ site, known }: Term): Known {
  const { type, ...kept } = site.setting.scope.owner.ways.handOn(known);
  return { ...kept, type: type?.name === "list" ? undefined : type, mayBeFraction: known.mayBeFraction, column: known.column };
}

function partsOf(of: Aggregate["of"], cell: Term | undefined): Pick<Aggregate, "cell" | "figure"> & { known: Known } {
  if (!cell || of === "count") return { cell: cell?.value() ?? textNode("row"), known: numberKnown(".", 0, true) };
  const { isFilled, mayBeFraction, column } = cell.known;
  if (of === "join") return { cell: cell.text(), known: { isFilled, column } };
  if (isArithmetic(of))
    return { figure: cell.figure(), cell: cell.value(), known: { ...numberKnown(".", "fewest", isFilled), mayBeFraction, column } };
  const figure = of === "earliest" || of === "latest" ? secondsOf(cell.value()) : undefined;
  return { cell: cell.value(), figure, known: { ...keptKnown(cell), isFilled } };
}

/** The cell has been read in a scope of its own. Without one, rows are counted. */
export function aggregated(site: Site, of: Aggregate["of"], cell: Term | undefined, separator = ""): Term {
  const { owner, context } = site.setting.scope;
  const cellOwner = cell?.site.setting.scope.owner ?? owner.forGathering();
  const { known, ...parts } = partsOf(of, cell);
  owner.needs.push(...cellOwner.needs);
  for (const effect of [...cellOwner.effects, "aggregate" as const]) owner.effects.add(effect);
  const whereOwner = { needs: [], effects: new Set<Effect>() };
  const own = { ...parts, step: owner.step, of, where: undefined, separator, span: site.span, cellOwner, whereOwner };
  return textTerm(site, node(TOTAL, { index: context.aggregates.push(own) - 1 }, { known }));
}

/** One of the classes of the runtime's values/running.ts, and which use of it this is. */
export interface Runner {
  readonly kind: Code;
  readonly id: string;
  readonly restarts?: boolean | undefined;
}

export function runnerOf({ kind, id, restarts }: Runner, out: Emitter): Code {
  const made = js`new ${kind}(${state}${restarts !== undefined && js`, ${literal(restarts)}`})`;
  return out.inputConstant(kind.text, js`${state}.keep(${id}, () => ${made})`);
}

const TAKE: Operator<Runner> = {
  name: "take",
  ignoresCurrent: true,
  effect: "running values",
  emit: ({ data, args }, value, out) => js`${runnerOf(data, out)}.take(${args.map((arg) => out.express(arg, value))});`,
};

const readsGiven = ({ op, args }: Expr): boolean => op === GIVEN || args.some(readsGiven);

/** Has a runner hear of every row that is written, before the step's own value is worked out. */
export function running(site: Site, name: string, runner: Omit<Runner, "id">, ...args: Expr[]): Runner {
  const { owner, context } = site.setting.scope;
  inTurn(site, name, "running values");
  if (owner.target === undefined)
    throw new FormulaFault(`calls ${name} inside copy`, site.span, "give the column an entry under columns");
  if (args.some(readsGiven))
    throw new FormulaFault(`gives {} to ${name}`, site.span, "work that value out under let, and give its name");
  const own = { ...runner, id: context.nextKey(name, owner.target) };
  owner.ahead.push(node(TAKE, own, { args }));
  return own;
}
