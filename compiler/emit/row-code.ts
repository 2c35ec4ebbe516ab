import { type Code, helpers, join, js, literal, NOTHING } from "../code/code.js";
import { batch, debts, heap, record, row, state } from "../code/symbols.js";
import type { Expr } from "../language/expression.js";
import type { Prepared, SortPart } from "../language/plan.js";
import { keyOfAll } from "../tables/emit.js";
import { emitBatch, emitShares } from "./batch-code.js";
import { emitGathering } from "./gathering.js";
import type { ModuleWriter } from "./module-writer.js";
import { rowParameters, StepCode } from "./step-code.js";

const { SortKey } = helpers("values/sort-key", "SortKey");

function sortKey(parts: readonly SortPart[], out: ModuleWriter): Code {
  const calls = parts.map(
    ({ value, order }) => js`.${value.op.form === "exact" ? js`number` : js`text`}(${out.express(value, NOTHING)}, ${order})`,
  );
  return js`${out.register("Key", js`new ${SortKey}(${heap})`)}.begin()
    ${calls}`;
}

function method(name: Code, body: Code): Code {
  return js`${name}(${rowParameters(body)}) {
    ${body}
  },`;
}

/** The methods of `RowCode`, in the order in which a row meets them. */
function phaseMethods(out: ModuleWriter, steps: StepCode): (Code | undefined | false)[] {
  const { times, filter, sort, distinct, grouping, gathering, items, computations, filling } = out.plan;
  const giving = (name: Code, { prerequisites }: Prepared<object>, result: () => Code, first?: Code): Code => {
    out.beginFunction({ keeps: "filter", items: "when" }[name.text] ?? name.text.replace(/Key$/, ""));
    return method(name, join([first, ...steps.prepare(prerequisites, "errors"), js`return ${result()};`], "\n"));
  };
  const keyOf = (parts: readonly Expr[]): Code => keyOfAll(parts.map((part) => out.express(part, NOTHING)));
  const all = computations.map(({ step }) => step).filter((step) => !items?.shared.includes(step));
  const counts = times && js`if (this.times!(${row}, ${record}) === 0) return false;`;
  const counted = times && giving(js`times`, times, () => out.express(times.count, NOTHING));
  return [
    filling.read.length > 0 && method(js`fill`, steps.run(filling.read, "nothing")),
    counted,
    (filter ?? times) &&
      giving(
        js`keeps`,
        filter ?? { prerequisites: [] },
        () => (filter ? out.express(filter.condition, NOTHING) : js`true`),
        counts,
      ),
    sort && giving(js`sortKey`, sort, () => sortKey(sort.parts, out)),
    distinct && giving(js`distinctKey`, distinct, () => keyOf(distinct.key)),
    grouping && giving(js`groupKey`, grouping, () => keyOf(grouping.key)),
    gathering && method(js`gather`, emitGathering(gathering, out, steps)),
    items && giving(js`items`, items, () => literal(items.tests.map((test) => (test ? out.express(test, NOTHING) : true)))),
    items && items.shared.length > 0 && method(js`share`, steps.run(items.shared, "effects")),
    method(js`map`, steps.run(all, "effects")),
    filling.written.length > 0 && method(js`passOver`, steps.run(filling.written, "nothing")),
  ];
}

function batchMethods(out: ModuleWriter, steps: StepCode, batched: ReadonlySet<number>): (Code | false)[] {
  const body = emitBatch(out, steps);
  const others = out.plan.computations.map(({ step }) => step).filter((step) => !batched.has(step));
  return [
    js`/** The same for many rows at once. A row function decides each cell that a kernel declines, and finds the errors. */
    batch(${body.has(batch) && batch}) {
      ${body}
    },`,
    others.length > 0 && method(js`finish`, steps.run(others, "effects")),
  ];
}

export function withHeap(body: Code): Code {
  const parts = [heap, debts].filter((part) => body.has(part));
  return join([parts.length > 0 && js`const { ${join(parts, ", ")} } = ${state};`, body], "\n");
}

/** The body of the program's `bind`: a function for each computed column, and the methods that call them. */
export function emitRowCode(out: ModuleWriter): Code {
  const steps = new StepCode(out);
  const methods = js`return {
    ${phaseMethods(out, steps)}
    ${
      out.plan.reorders?.folds === "in batches" &&
      js`shares(${batch}) {
      ${emitShares(out, steps)}
    },`
    }
    ${out.plan.batched && batchMethods(out, steps, out.plan.batched.steps)}
  };`;
  return withHeap(join([out.inputLevel.code, ...steps.functions, methods], "\n\n"));
}
