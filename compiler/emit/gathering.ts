import { type Code, helpers, join, js, NOTHING } from "../code/code.js";
import { heap, isBlank, state } from "../code/symbols.js";
import { enclosed } from "../conditions/operators.js";
import type { Expr } from "../language/expression.js";
import { fingerprint } from "../language/nodes.js";
import { type Aggregate, isArithmetic, isPacked, type Plan, type Prepared } from "../language/plan.js";
import { asNumber, nameOf } from "../numbers/operators.js";
import type { ModuleWriter } from "./module-writer.js";
import type { StepCode } from "./step-code.js";

const { accumulator, Choice, Count, Extreme, Joined, Total } = helpers(
  "values/accumulators",
  "accumulator",
  "Choice",
  "Count",
  "Extreme",
  "Joined",
  "Total",
);

const { packFraction } = helpers("values/figure-cells", "packFraction");

/** Aggregates that take the same cell of the same rows, so that it is read once. */
interface Takers {
  readonly first: Prepared<Aggregate>;
  readonly isWanted: Code | undefined;
  readonly accumulators: Code[];
}

const hintOf = (cell: Expr, { subject }: ModuleWriter): string => `${subject} ${nameOf(cell)}`;

function newAccumulator(aggregate: Aggregate): Code {
  const { of, separator } = aggregate;
  if (of === "earliest" || of === "latest") return js`new ${Extreme}(${heap}, ${of})`;
  if (isPacked(aggregate)) return js`new ${Total}(${heap}, ${of}, ${packFraction})`;
  if (of === "count") return js`new ${Count}(${heap})`;
  if (of === "join") return js`new ${Joined}(${heap}, ${separator})`;
  return js`new ${isArithmetic(of) ? Total : Choice}(${heap}, ${of})`;
}

function groupByCell(aggregates: readonly Prepared<Aggregate>[], out: ModuleWriter, steps: StepCode): Takers[] {
  const groups = new Map<string | number, Takers>();
  for (const [index, aggregate] of aggregates.entries()) {
    const { of, cell, where, step, prerequisites } = aggregate;
    const isWanted = step === undefined ? undefined : steps.isWanted(step);
    const mayShare = isArithmetic(of) && !isWanted && !where && prerequisites.length === 0;
    const key = mayShare ? fingerprint(aggregate.figure ?? cell) : index;
    const takers = groups.get(key) ?? { first: aggregate, isWanted, accumulators: [] };
    const made = js`${accumulator}(${state}, ${out.aggregate(index)}, () => ${newAccumulator(aggregate)})`;
    takers.accumulators.push(out.inputConstant("Accumulator", made, `${out.slots.nameOf(step)} ${of}`));
    groups.set(key, takers);
  }
  return [...groups.values()];
}

function handOver({ first, accumulators }: Takers, value: Code, out: ModuleWriter): Code {
  const addToAll = (taken: Code): Code[] => accumulators.map((name) => js`${name}.add(${taken});`);
  if (!isArithmetic(first.of)) return js`${addToAll(first.of === "count" ? NOTHING : value)}`;
  const number = out.express(asNumber(first.cell), NOTHING);
  if (accumulators.length === 1) return js`${addToAll(number)}`;
  const shared = out.locals.camel(hintOf(first.cell, out), "Exact");
  return js`{
    const ${shared} = ${number};
    ${addToAll(shared)}
  }`;
}

/** A formula's number goes to its accumulators without ever being text. */
function accumulateFigure({ first: { of, cell }, accumulators }: Takers, figure: Expr, out: ModuleWriter): Code {
  const date = isArithmetic(of) ? undefined : out.bind(cell, NOTHING, hintOf(cell, out), "Value");
  const number = out.locals.camel(hintOf(cell, out), "Figure");
  const taken = join([date && out.express(cell, NOTHING), number], ", ");
  return js`${date}
    const ${number} = ${out.express(figure, NOTHING)};
    if (${number}) {
      ${accumulators.map((name) => js`${name}.add(${taken});`)}
    }`;
}

function accumulate(takers: Takers, out: ModuleWriter, steps: StepCode): Code {
  const { first, isWanted } = takers;
  out.subject = out.slots.nameOf(first.step);
  if (first.figure) return accumulateFigure(takers, first.figure, out);
  const declaration = out.bind(first.cell, NOTHING, hintOf(first.cell, out), "Value");
  const value = out.express(first.cell, NOTHING);
  const body = js`${steps.prepare(first.prerequisites, "checks")}
    ${declaration}
    if (!${isBlank}(${heap}, ${value})) ${handOver(takers, value, out)}`;
  const test = join(
    [isWanted, first.where && (isWanted ? enclosed(first.where, NOTHING, out) : out.express(first.where, NOTHING))],
    " && ",
  );
  if (test.text === "") return body;
  return js`if (${test}) {
    ${body}
  }`;
}

/** The statements that give a row's cells to its group's aggregates. */
export function emitGathering(
  { aggregates, prerequisites }: NonNullable<Plan["gathering"]>,
  out: ModuleWriter,
  steps: StepCode,
): Code {
  out.beginFunction("aggregate");
  // What an aggregate takes from a row is checked, though the row may never be written.
  return js`${steps.prepare(prerequisites, "checks")}
    ${groupByCell(aggregates, out, steps).map((takers) => accumulate(takers, out, steps))}`;
}
