import type { About } from "../../runtime/page/messages.js";
import { type Plan, tablesToGive } from "../language/plan.js";
import { describeFiltering } from "./page-filtering.js";

/** What the page must know of the mapping before any file is chosen. */
export function aboutForPage(plan: Plan): About {
  return {
    params: plan.params.map(({ name, description = name, type, choices, default: fallback }) => ({
      name,
      label: description,
      type,
      choices,
      fallback,
    })),
    tables: tablesToGive(plan).map(({ name, shape }) => ({ name, columns: [shape.keys, shape.value].flat() })),
    filtering: describeFiltering(plan),
    merges: [plan, ...plan.groups[0]!.stages].some((stage) => stage.writesFirst),
  };
}
