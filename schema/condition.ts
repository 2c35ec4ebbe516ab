import { flag, list, object, optional, reference, type Shape, text, value } from "./shape.js";

export interface ConditionSpec {
  readonly col?: string;
  readonly equals?: string | null;
  readonly in?: readonly (string | null)[];
  readonly matches?: string;
  readonly blank?: boolean;
  readonly lt?: string;
  readonly lte?: string;
  readonly gt?: string;
  readonly gte?: string;
  readonly all?: readonly ConditionSpec[];
  readonly any?: readonly ConditionSpec[];
  readonly not?: ConditionSpec;
}

export const condition = reference<ConditionSpec>("condition");

const bound = (relation: string): Shape<string, true> =>
  optional(text(`Holds if the value is a number ${relation} this exact decimal. A blank fails; other text is a row error.`));

// A type that refers to itself cannot be inferred, so `satisfies` keeps the two in step.
export const conditionDefinition = object("A test on a value, or a combination of conditions.", {
  col: optional(text("The column to test. Inside a transformer it may be left out, to test the current value.")),
  equals: optional(value("Holds if the value is exactly this.")),
  in: optional(list("Holds if the value is one of these.", value("A value."), 1)),
  matches: optional(text("Holds if this regular expression matches somewhere in the value.")),
  blank: optional(flag("Holds if the value is blank (true), or is not (false).")),
  lt: bound("below"),
  lte: bound("at most"),
  gt: bound("above"),
  gte: bound("at least"),
  all: optional(list("Holds if all of these hold.", condition, 1)),
  any: optional(list("Holds if one of these holds.", condition, 1)),
  not: optional(condition),
} satisfies Record<keyof ConditionSpec, unknown>);
