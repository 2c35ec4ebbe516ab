import { type Code, join, js, NOTHING } from "../code/code.js";
import { batch, debts, heap, state } from "../code/symbols.js";
import type { Expr } from "../language/expression.js";
import type { Prepared } from "../language/plan.js";
import { keyOfAll } from "../tables/emit.js";
import { emitBatch } from "./batch-code.js";
import { emitGathering } from "./gathering.js";
import type { ModuleWriter } from "./module-writer.js";
import { rowParameters, StepCode } from "./step-code.js";

function method(name: Code, body: Code): Code {
  return js`${name}(${rowParameters(body)}) {
    ${body}
  },`;
}

/** The methods of `RowCode`, in the order in which a row meets them. */
function phaseMethods(out: ModuleWriter, steps: StepCode): (Code | undefined | false)[] {
  const { filter, distinct, grouping, gathering, computations, filling } = out.plan;
  const giving = (name: Code, { prerequisites }: Prepared<object>, result: () => Code): Code => {
    out.beginFunction(name.text === "keeps" ? "filter" : "key");
    return method(name, join([...steps.prepare(prerequisites, "errors"), js`return ${result()};`], "\n"));
  };
  const keyOf = (parts: readonly Expr[]): Code => keyOfAll(parts.map((part) => out.express(part, NOTHING)));
  const all = computations.map(({ step }) => step);
  return [
    filling.read.length > 0 && method(js`fill`, steps.run(filling.read, "nothing")),
    filter && giving(js`keeps`, filter, () => out.express(filter.condition, NOTHING)),
    distinct && giving(js`distinctKey`, distinct, () => keyOf(distinct.key)),
    grouping && giving(js`groupKey`, grouping, () => keyOf(grouping.key)),
    gathering && method(js`gather`, emitGathering(gathering, out, steps)),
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
    ${out.plan.batched && batchMethods(out, steps, out.plan.batched.steps)}
  };`;
  return withHeap(join([join(out.inputLevel, "\n"), ...steps.functions, methods], "\n\n"));
}
