import {
  either,
  flag,
  list,
  nameOrFormula,
  object,
  oneOrList,
  onlyIn,
  optional,
  reference,
  type Shape,
  text,
  value,
} from "./shape.js";

/** A fixed value, or another column of the row. */
export type Operand<Fixed = string> = Fixed | { readonly col: string };

export interface ConditionSpec {
  readonly col?: string;
  readonly equals?: Operand<string | null>;
  readonly in?: readonly (string | null)[];
  readonly contains?: string | readonly string[];
  readonly startsWith?: string | readonly string[];
  readonly endsWith?: string | readonly string[];
  readonly matches?: string;
  readonly flags?: string;
  readonly ignoreCase?: boolean;
  readonly blank?: boolean;
  readonly lt?: Operand;
  readonly lte?: Operand;
  readonly gt?: Operand;
  readonly gte?: Operand;
  readonly before?: Operand;
  readonly after?: Operand;
  readonly formula?: string;
  readonly all?: readonly ConditionSpec[];
  readonly any?: readonly ConditionSpec[];
  readonly not?: ConditionSpec;
}

export const condition = reference<ConditionSpec>("condition");

const otherColumn = object("Another column.", { col: text("The column to compare with.") });
const operand = <Fixed>(fixed: Shape<Fixed>): Shape<Operand<Fixed>, true> => optional(either(fixed, otherColumn));
const bound = (relation: string): Shape<Operand, true> =>
  operand(
    text(
      `Holds if the value is a number ${relation} this exact decimal, or { col: NAME }. A blank fails; other text is a row error.`,
    ),
  );
const moment = (relation: string): Shape<Operand, true> =>
  operand(
    text(
      `Holds if the value is an ISO 8601 date ${relation} this one, or { col: NAME }. A blank fails; other text is a row error.`,
    ),
  );

// A type that refers to itself cannot be inferred, so `satisfies` keeps the two in step.
export const conditionDefinition = object("A test on a value, or a combination of conditions.", {
  col: optional(text("The column to test. Inside a transformer it may be left out, to test the current value.")),
  equals: operand(value("Holds if the value is exactly this, or the same as { col: NAME }.")),
  in: optional(list("Holds if the value is one of these.", value("A value."), 1)),
  contains: optional(oneOrList("Holds if this text, or one of a list, occurs in the value.")),
  startsWith: optional(oneOrList("Holds if the value starts with this text, or with one of a list.")),
  endsWith: optional(oneOrList("Holds if the value ends with this text, or with one of a list.")),
  matches: optional(text("Holds if this regular expression matches somewhere in the value.")),
  flags: optional(text("The flags of matches, such as u.")),
  ignoreCase: optional(flag("The tests on text, here and in nested conditions, ignore case."), false),
  blank: optional(flag("Holds if the value is blank (true), or is not (false).")),
  lt: bound("below"),
  lte: bound("at most"),
  gt: bound("above"),
  gte: bound("at least"),
  before: moment("before"),
  after: moment("after"),
  formula: onlyIn(2, optional(nameOrFormula("Holds if this formula does. Text in the place of a condition means the same."))),
  all: optional(list("Holds if all of these hold.", condition, 1)),
  any: optional(list("Holds if one of these holds.", condition, 1)),
  not: optional(condition),
} satisfies Record<keyof ConditionSpec, unknown>);
