import { type Code, doc, helpers, helperType, join, js, literal, variable } from "../code/code.js";
import { cutByNames } from "../code/scatter.js";
import { batch, numbers, tests, texts } from "../code/symbols.js";
import { READ } from "../language/basics.js";
import type { Expr } from "../language/expression.js";
import { hasKernels, is, readsAggregate } from "../language/nodes.js";
import { type Aggregate, afterReordering, type Computation, isArithmetic, isPacked, type Plan } from "../language/plan.js";
import type { Read } from "../language/values.js";
import { asNumber } from "../numbers/operators.js";
import { keysOfAll } from "../tables/emit.js";
import { BatchWriter } from "./batch-writer.js";
import type { ModuleWriter } from "./module-writer.js";
import type { StepCode } from "./step-code.js";

const Numbers = helperType("batch/batch", "Numbers");
const Texts = helperType("batch/batch", "Texts");
const groups = variable("groups");
const memory = variable("memory");
const KITS = [
  { name: tests, kit: helpers("batch/tests", "BatchTests").BatchTests },
  { name: texts, kit: helpers("batch/texts", "BatchTexts").BatchTexts },
  { name: numbers, kit: helpers("batch/numbers", "BatchNumbers").BatchNumbers },
  { name: memory, kit: helpers("batch/memory", "BatchMemory").BatchMemory },
  { name: groups, kit: helpers("batch/groups", "BatchGroups").BatchGroups },
];

/** At most so many steps share their vectors. Then the room is used again, so that it stays in the processor's cache. */
const STEPS_PER_SHARING = 16;

function readsIn(expr: Expr): Expr<Read>[] {
  return is(expr, READ) ? (expr.data.param === undefined ? [expr] : []) : expr.args.flatMap(readsIn);
}

/** With kernels if it has them all. Otherwise by its row code, whose results are remembered if they depend on one cell. */
function storing({ step, word: number, value }: Computation, out: BatchWriter, steps: StepCode): Code {
  const word = out.row.slots.word(number!);
  const forRow = readsAggregate(value) ? undefined : steps.forRow(step);
  if (hasKernels(value)) return js`${batch}.store(${join([word, out.vector(value), forRow], ", ")});`;
  const [cell, ...others] = readsIn(value);
  const readsOneCell = cell && others.every(({ data }) => JSON.stringify(data) === JSON.stringify(cell.data));
  // A list's items lie outside of its bytes, so they would be forgotten.
  if (readsOneCell && !out.row.plan.hasLists) return js`${memory}.store(${word}, ${out.read(cell.data)}, ${forRow});`;
  return js`${batch}.store(${word}, undefined, ${forRow});`;
}

function aggregateVector({ of, cell, figure, where, step }: Aggregate, position: number, out: BatchWriter): Code {
  const index = out.row.aggregate(position);
  out.row.beginFunction(out.row.slots.nameOf(step));
  if (figure) {
    const figures = out.named(out.vector(figure));
    const isFilled = js`${tests}.not(${numbers}.blank(${figures}))`;
    return js`${groups}.total(${index}, ${of}, ${out.text("any cell")}, ${figures}, ${isFilled})`;
  }
  const cells = out.vector(cell);
  const test = where && out.vector(where);
  if (of === "count") return js`${groups}.count(${index}, ${join([cells, test], ", ")})`;
  if (!isArithmetic(of)) return js`${groups}.choose(${index}, ${join([js`${of}`, cells, test], ", ")})`;
  return js`${groups}.total(${index}, ${join([js`${of}`, cells, out.vector(asNumber(cell)), test], ", ")})`;
}

function aggregating(aggregates: readonly Aggregate[], out: BatchWriter, steps: StepCode): Code[] {
  const shared = new Map<Code, number>();
  const apart = aggregates.flatMap((aggregate, index) => {
    const { of, step } = aggregate;
    const name = out.locals.camel(`${out.row.slots.nameOf(step)} ${of}`, "Totals");
    const isNumber = of === "count" || isArithmetic(of);
    const isWanted = steps.isWanted(step!);
    out.totals[index] = isNumber ? js`${numbers}.${isPacked(aggregate) ? js`pack` : js`write`}(${name})` : name;
    if (!isWanted) {
      shared.set(name, index);
      return [];
    }
    return js`let ${name}!: ${isNumber ? Numbers : Texts};
      if (${isWanted}) {
        ${out.block(() => js`${name} = ${aggregateVector(aggregate, index, out)};`)}
      }`;
  });
  const together = out.statement(() => {
    for (const [name, index] of shared) out.add(js`const ${name} = ${aggregateVector(aggregates[index]!, index, out)};`);
    return js`${groups}.settle();`;
  });
  return [...apart, together];
}

const precedesFilter = (filter: Plan["filter"], step: number): boolean =>
  filter?.prerequisites.some((some) => some.steps.includes(step)) === true;

function filtering(condition: Expr, out: BatchWriter): Code {
  out.row.beginFunction("filter");
  return out.statement(() => js`${batch}.keep(${hasKernels(condition) ? out.vector(condition) : js`undefined`}, this.keeps!);`);
}

function withKits(body: Code): Code {
  return js`${KITS.map(({ name, kit }) => body.has(name) && js`const ${name} = ${batch}.use(${kit});`)}
    ${body}`;
}

/** The body of `batch`: the same phases as a single row goes through, each for all rows. */
export function emitBatch(module: ModuleWriter, steps: StepCode): Code {
  const { computations, filter, distinct, grouping, gathering, holdsGroups, writesFirst, early, batched } = afterReordering(
    module.plan,
  );
  const out = new BatchWriter(module);
  const waiting = new Set(computations.filter(({ step }) => batched!.steps.has(step)));
  const sharings = cutByNames([...waiting], ({ length }) => length <= STEPS_PER_SHARING);
  const startsAfresh = new Set(sharings.slice(1).map(([first]) => first));

  function workOut(isDue: (step: number) => boolean): Code[] {
    const due = [...waiting].filter(({ step }) => isDue(step));
    return due.map((computation) => {
      waiting.delete(computation);
      module.beginFunction(computation.name, computation);
      const freeing = startsAfresh.has(computation) && out.freeVectors();
      const isWanted = steps.isWanted(computation.step);
      const write = (): Code => storing(computation, out, steps);
      const statements = isWanted
        ? js`if (${isWanted}) {
          ${out.block(write)}
        }`
        : out.statement(write);
      return join([freeing, doc(JSON.stringify(computation.name)), statements], "\n");
    });
  }

  const phases = workOut((step) => precedesFilter(filter, step));
  if (filter) phases.push(filtering(filter.condition, out));
  if (holdsGroups) {
    phases.push(...workOut((step) => early.has(step)));
    module.beginFunction("group");
    const keys = (): Code => literal(grouping!.key.map((part) => out.vector(part)));
    phases.push(out.statement(() => js`${groups}.find(${keys()}, ${literal({ writesFirst })});`));
    phases.push(...aggregating(gathering?.aggregates ?? [], out, steps));
  }
  phases.push(...workOut(() => true));
  if (holdsGroups) phases.push(js`${groups}.close();`);
  module.beginFunction("distinct");
  if (batched!.hasKeys)
    phases.push(
      out.statement(() => js`${batch}.setKeys(${keysOfAll(distinct!.key.map((part) => out.vector(part)))}, this.distinctKey!);`),
    );
  return withKits(js`${phases}`);
}

/** The body of `shares`: what a single row goes through until it is added to its group, for all rows. */
export function emitShares(module: ModuleWriter, steps: StepCode): Code {
  const { computations, early, filter, grouping, gathering } = module.plan;
  const out = new BatchWriter(module);
  const workOut = (isDue: (step: number) => boolean): Code[] =>
    computations
      .filter(({ step }) => early.has(step) && isDue(step))
      .map((computation) => {
        module.beginFunction(computation.name, computation);
        return join([doc(JSON.stringify(computation.name)), out.statement(() => storing(computation, out, steps))], "\n");
      });
  const phases = [
    ...workOut((step) => precedesFilter(filter, step)),
    filter && filtering(filter.condition, out),
    ...workOut((step) => !precedesFilter(filter, step)),
  ];
  module.beginFunction("group");
  const result = out.statement(() => {
    const keys = keysOfAll(grouping!.key.map((part) => out.vector(part)));
    const cells = (gathering?.aggregates ?? []).map(({ cell, figure, step }) => {
      module.beginFunction(module.slots.nameOf(step));
      return figure ? out.vector(figure) : js`${tests}.blank(${out.vector(cell)})`;
    });
    return js`return ${literal({ keys, cells })};`;
  });
  return withKits(js`${[...phases, result]}`);
}
