import { show } from "../../runtime/base/show.js";
import { parsePlain } from "../../runtime/values/decimal.js";
import type { ConditionSpec } from "../../schema/condition.js";
import type { Condition } from "../language/plan.js";
import type { Scope } from "../language/scope.js";
import { INVALID } from "../load/validate.js";
import { checkPattern } from "../regexp/check.js";

const TESTS = ["equals", "in", "matches", "blank", "lt", "lte", "gt", "gte"] as const;
const COMBINATIONS = ["all", "any", "not"] as const;
const ALWAYS: Condition = { kind: "all", conditions: [] };

/** Several tests in one map must all hold, and a `col` also serves the conditions nested in it. */
export async function analyseCondition(
  spec: ConditionSpec,
  scope: Scope,
  hasCurrentValue: boolean,
  outer?: ConditionSpec,
): Promise<Condition> {
  if (spec === INVALID) return ALWAYS;
  const { places, isWellFormed } = scope.context;
  const named = spec.col === undefined ? outer : spec;
  const tests = TESTS.filter((test) => spec[test] !== undefined);
  const conditions: Condition[] = [];
  if (isWellFormed && tests.length === 0 && !COMBINATIONS.some((key) => spec[key])) {
    scope.report("missing-key", places.of(spec), {
      owner: "a condition",
      keys: `one of ${[...TESTS, ...COMBINATIONS].join(", ")}`,
    });
  }
  if (isWellFormed && tests.length > 0 && !named && !hasCurrentValue)
    scope.report("missing-key", places.of(spec), { owner: "a condition in the filter", keys: "col" });

  const { read, known } =
    named && tests.length > 0 ? scope.read(named.col!, places.of(named, "col")) : { read: undefined, known: scope.input };
  for (const test of tests) {
    const span = places.of(spec, test);
    if (test === "equals" || test === "in")
      conditions.push({ kind: "in", read, values: (test === "in" ? spec.in! : [spec.equals]).map((value) => value ?? "") });
    else if (test === "blank")
      conditions.push(spec.blank ? { kind: "blank", read } : { kind: "not", condition: { kind: "blank", read } });
    else if (test === "matches") {
      const pattern = await checkPattern(spec.matches!, "", span, span, scope.report);
      conditions.push(pattern ? { kind: "matches", read, pattern } : ALWAYS);
    } else {
      if (!parsePlain(spec[test]!))
        scope.report("bad-value", span, { cause: `${test} must be a plain number such as -12.5, not ${show(spec[test]!)}` });
      conditions.push({ kind: test, read, bound: spec[test]!, point: known.point, place: scope.place(spec, named?.col) });
    }
  }
  for (const kind of ["all", "any"] as const) {
    const nested: Condition[] = [];
    for (const item of spec[kind] ?? []) nested.push(await analyseCondition(item, scope, hasCurrentValue, named));
    if (nested.length > 0) conditions.push({ kind, conditions: nested });
  }
  if (spec.not) conditions.push({ kind: "not", condition: await analyseCondition(spec.not, scope, hasCurrentValue, named) });
  return conditions.length === 1 ? conditions[0]! : { kind: "all", conditions };
}
