import type { About } from "../../runtime/node/command/help.js";
import { printable } from "../../runtime/node/command/terminal.js";
import type { Plan } from "../language/plan.js";

export function aboutMapping({ description, inputColumns, groups, lookupNames }: Plan): About {
  const facts = {
    "Columns needed": inputColumns.required,
    "Columns used if there": inputColumns.optional,
    Groups: groups.map(({ name }) => name),
    Lookups: lookupNames,
  };
  const lines = Object.entries(facts).flatMap(([label, names]) => (names.length > 0 ? `${label}: ${names.join(", ")}\n` : []));
  return { description: printable(description ? `${description.trim()}\n\n` : ""), facts: printable(lines.join("")) };
}
