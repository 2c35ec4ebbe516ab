import type { About } from "../../runtime/node/command/help.js";
import { printable } from "../../runtime/node/command/terminal.js";
import { type Plan, type PlannedParam, tablesToGive } from "../language/plan.js";

function paramLine({ name, type, choices, default: fallback, description }: PlannedParam): string {
  const value = choices?.join("|") ?? (type === "boolean" ? "true|false" : type === "string" ? "TEXT" : type.toUpperCase());
  return `  --param ${name}=${value}  ${description ? `${description.trim()} ` : ""}(${fallback === undefined ? "must be given" : `default: ${fallback || '""'}`})\n`;
}

export function aboutMapping(plan: Plan): About {
  const { description, inputColumns, groups, lookupNames, params } = plan;
  const facts = {
    "Columns needed": inputColumns.required,
    "Columns used if there": inputColumns.optional,
    Groups: groups.map(({ name }) => name),
    Lookups: lookupNames,
    "Lookups that must be given": tablesToGive(plan).map(({ name }) => name),
  };
  const lines = Object.entries(facts).flatMap(([label, names]) => (names.length > 0 ? `${label}: ${names.join(", ")}\n` : []));
  if (params.length > 0) lines.push("Parameters:\n", ...params.map(paramLine));
  return { description: printable(description ? `${description.trim()}\n\n` : ""), facts: printable(lines.join("")) };
}
