import { badOption } from "../../runtime/faults/catalogue/options.js";
import { failure } from "../../runtime/faults/error.js";
import { settleInput } from "../../runtime/options/settle.js";
import type { Plan } from "../language/plan.js";

/** Its batches would only pass the rows on, which gains little for all the code that they bring. */
function hasIdleBatches({ batched, filter, holdsGroups, expansion, reorders }: Plan): boolean {
  return batched?.steps.size === 0 && !(batched.hasKeys || filter || holdsGroups || expansion || reorders);
}

/** The plan for a lean mapper. It refuses a mapping that is meant for files which such a mapper cannot read. */
export function leanPlan(plan: Plan): Plan {
  const { encoding = "utf-8" } = settleInput(plan.input);
  const advice = "Compile it without --lean.";
  if (plan.hasWorkbooks) throw failure(badOption(`a lean mapper has no code for workbooks, which ${plan.file} is to use`, advice));
  if (encoding !== "utf-8") throw failure(badOption(`a lean mapper reads only UTF-8, and ${plan.file} reads ${encoding}`, advice));
  return { ...plan, isLean: true, batched: hasIdleBatches(plan) ? undefined : plan.batched };
}
