import { showList } from "../../runtime/base/show.js";
import type { Condition, Plan } from "../language/plan.js";

// Conditions in everyday words, for the page.

/** What is said of a test that holds, and of one that does not. */
const VERBS = {
  in: ["is", "is not"],
  equals: ["is the same as", "is not the same as"],
  contains: ["contains", "does not contain"],
  startsWith: ["starts with", "does not start with"],
  endsWith: ["ends with", "does not end with"],
  matches: ["has the expected form", "lacks a certain form"],
  blank: ["is empty", "is filled in"],
  lt: ["is less than", "is not less than"],
  lte: ["is at most", "is not at most"],
  gt: ["is more than", "is not more than"],
  gte: ["is at least", "is not at least"],
  before: ["is before", "is not before"],
  after: ["is after", "is not after"],
} as const;

function describe(condition: Condition, isNegated: boolean, isInner: boolean): string {
  if (condition.kind === "not") return describe(condition.condition, !isNegated, isInner);
  if ("conditions" in condition) {
    const isAlone = condition.conditions.length === 1;
    const parts = condition.conditions.map((inner) => describe(inner, isNegated, isInner || !isAlone));
    const text = parts.join((condition.kind === "all") === isNegated ? " or " : " and ");
    return isInner && !isAlone ? `(${text})` : text;
  }
  const start = `${condition.subject.name} ${VERBS[condition.kind][isNegated ? 1 : 0]}`;
  if ("values" in condition) return `${start} ${condition.values.length > 1 ? "any of " : ""}${showList(condition.values)}`;
  if ("other" in condition) return `${start} ${condition.other.name}`;
  if ("bound" in condition) return `${start} ${typeof condition.bound === "string" ? condition.bound : condition.bound.name}`;
  return start;
}

/** A sentence for each way in which the mapping leaves rows out on purpose. */
export function describeFiltering({ filter, distinct, writesFirst }: Plan): string[] {
  const key = distinct?.key.map(({ input }) => input) ?? [];
  const sameness = key.includes(undefined) ? "that repeat one another" : `with the same ${key.join(" and ")}`;
  return [
    filter && `Only rows where ${describe(filter.condition, false, false)} are kept.`,
    distinct && `Of rows ${sameness}, only the first is kept.`,
    writesFirst && "Rows that belong together are made into one.",
  ].filter((sentence) => typeof sentence === "string");
}
