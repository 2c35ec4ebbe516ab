// Conditions in everyday words, for the page.

import { showList } from "../../runtime/base/show.js";
import type { ConditionSpec } from "../../schema/condition.js";
import { lexemesOf } from "../formula/tokens.js";
import { READ } from "../language/basics.js";
import type { Expr } from "../language/expression.js";
import { is } from "../language/nodes.js";
import type { Plan } from "../language/plan.js";

/** What is said of a test that holds, and of one that does not. */
const VERBS = {
  equals: ["is", "is not"],
  in: ["is", "is not"],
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

type Test = keyof typeof VERBS;
/** Words a part of a condition. An inner one puts several tests in brackets. */
type Wording = (isNegated: boolean, isInner: boolean) => string;

function wordTest(spec: ConditionSpec, test: Test, column: string | undefined): Wording {
  const given = spec[test];
  return (isNegated) => {
    const start = `${column} ${VERBS[test][Number(isNegated !== (test === "blank" && !given))]}`;
    if (test === "blank" || test === "matches") return start;
    if (typeof given === "object" && given && "col" in given)
      return `${start}${test === "equals" ? " the same as" : ""} ${given.col}`;
    if (!["equals", "in", "contains", "startsWith", "endsWith"].includes(test)) return `${start} ${given}`;
    const values = [given].flat().map((value) => String(value ?? ""));
    return `${start} ${values.length > 1 ? "any of " : ""}${showList(values)}`;
  };
}

function wordSeveral(parts: readonly Wording[], mustAllHold: boolean): Wording {
  if (parts.length === 1) return parts[0]!;
  return (isNegated, isInner) => {
    const text = parts.map((part) => part(isNegated, true)).join(mustAllHold === isNegated ? " or " : " and ");
    return isInner ? `(${text})` : text;
  };
}

const SIGNS_AS_TESTS: Readonly<Record<string, string>> = {
  "=": VERBS.equals[0],
  "==": VERBS.equals[0],
  "<>": VERBS.equals[1],
  "!=": VERBS.equals[1],
  "<": VERBS.lt[0],
  "<=": VERBS.lte[0],
  ">": VERBS.gt[0],
  ">=": VERBS.gte[0],
};

/** As it is written, but with words for its comparisons. */
function wordFormula(formula: string): string {
  const lexemes = lexemesOf(formula);
  const pieces = lexemes.map(({ kind, text, span }, index) => {
    const verb = kind === "sign" ? SIGNS_AS_TESTS[text] : undefined;
    const gap = index > 0 && lexemes[index - 1]!.span.end < span.start ? " " : "";
    return gap + (verb ? ` ${verb} ` : kind === "name" ? text : formula.slice(span.start, span.end));
  });
  return pieces.join("").replace(/ +/g, " ").trim();
}

function wordCondition(spec: ConditionSpec, outer?: string): Wording {
  const column = spec.col ?? outer;
  const nested = (specs: readonly ConditionSpec[] = []): Wording[] => specs.map((inner) => wordCondition(inner, column));
  const parts = (Object.keys(VERBS) as Test[])
    .filter((test) => spec[test] !== undefined)
    .map((test) => wordTest(spec, test, column));
  const formula = spec.formula && wordFormula(spec.formula);
  if (formula) parts.push((isNegated, isInner) => (isNegated ? `not (${formula})` : isInner ? `(${formula})` : formula));
  if (spec.all?.length) parts.push(wordSeveral(nested(spec.all), true));
  if (spec.any?.length) parts.push(wordSeveral(nested(spec.any), false));
  if (spec.not) parts.push((isNegated, isInner) => wordCondition(spec.not!, column)(!isNegated, isInner));
  return wordSeveral(parts, true);
}

/** The input column that a part of a key is, though blanks in it may be made alike. */
function inputOf(part: Expr): string | undefined {
  const read = part.known.column !== undefined && part.args.length === 2 ? part.args[0]! : part;
  return is(read, READ) ? read.data.input : undefined;
}

/** A sentence for each way in which the mapping leaves rows out on purpose. */
export function describeFiltering({ filter, times, items, distinct, groups }: Plan): string[] {
  const key = distinct?.key.map(inputOf) ?? [];
  const sameness = key.includes(undefined) ? "that repeat one another" : `with the same ${key.join(" and ")}`;
  const later = groups[0]!.stages;
  const dropsMore =
    times ?? (items?.tests.every(Boolean) || later.some((stage) => stage.filter ?? stage.distinct ?? stage.times ?? stage.items));
  return [
    filter && `Only rows where ${wordCondition(filter.spec)(false, false)} are kept.`,
    distinct && `Of rows ${sameness}, only the first is kept.`,
    dropsMore && "Some rows give no result.",
  ].filter((sentence) => typeof sentence === "string");
}
