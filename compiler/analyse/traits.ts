import type { Trait } from "../../runtime/contracts/columns.js";
import { type Effect, effectBeyondGroups } from "../language/effects.js";
import type { StagePlan } from "../language/plan.js";

/** Nothing for a step that has none. */
export function traitsOf(
  step: number,
  effects: ReadonlySet<Effect>,
  { filling, gathering }: Pick<StagePlan, "filling" | "gathering">,
): Trait[] | undefined {
  const traits: Trait[] = [];
  if (effectBeyondGroups([...effects].filter((effect) => effect !== "the items of rows" && effect !== "random")))
    traits.push("position");
  if (effects.has("aggregate")) traits.push("totals");
  if (filling.read.includes(step) || filling.written.includes(step)) traits.push("fills");
  if (effects.has("function") || effects.has("print") || effects.has("randomDelay")) traits.push("outside");
  if (gathering?.prerequisites.some(({ steps }) => steps.includes(step))) traits.push("gathered");
  return traits.length > 0 ? traits : undefined;
}
