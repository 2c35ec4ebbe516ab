import { show } from "../../runtime/base/show.js";
import { nodeHost } from "../../runtime/node/system/host.js";
import { DateReader } from "../../runtime/values/date-reader.js";
import { parsePlain } from "../../runtime/values/decimal.js";
import type { ConditionSpec } from "../../schema/condition.js";
import type { Span } from "../diagnostics/reporter.js";
import { USE_FUNCTION, warnOfBraces, withoutPatternBraces } from "../language/literal-text.js";
import type { Comparison, Condition, Known, Operand, Search } from "../language/plan.js";
import type { Scope } from "../language/scope.js";
import { INVALID } from "../load/schema-walk.js";
import { takeAsNumber } from "../numbers/analyse.js";
import { checkPattern } from "../regexp/check.js";
import { warnIfNumberAsText, warnIfNumbersAsText } from "./numbers-as-text.js";

const SEARCHES = ["contains", "startsWith", "endsWith"] as const;
const BOUNDS = ["lt", "lte", "gt", "gte", "before", "after"] as const;
const TESTS = ["equals", "in", ...SEARCHES, "matches", "blank", ...BOUNDS] as const;
const COMBINATIONS = ["all", "any", "not"] as const;
const ALWAYS: Condition = { kind: "all", conditions: [] };

/** What a condition hands down to those nested in it. */
export interface Inherited {
  /** The node whose `col` is tested. */
  readonly named?: { readonly col?: string } | undefined;
  readonly ignoreCase?: boolean | undefined;
}

/** The tests of one map, which are all on the same value. */
class Tests {
  private readonly spec: ConditionSpec;
  private readonly scope: Scope;
  private readonly subject: Operand;
  private readonly known: Known;
  private readonly ignoreCase: boolean;

  constructor(spec: ConditionSpec, scope: Scope, { named, ignoreCase = false }: Inherited) {
    const { operand, known } = scope.operand(spec, named?.col, scope.context.places.of(named ?? spec, "col"));
    if (known.isUnstarted && scope.owner.isShortForm)
      scope.report("no-source", scope.context.places.of(spec), { user: "this test" });
    this.spec = spec;
    this.scope = scope;
    this.subject = operand;
    this.known = known;
    this.ignoreCase = ignoreCase;
  }

  async analyse(test: (typeof TESTS)[number]): Promise<Condition> {
    const { spec, subject, ignoreCase } = this;
    switch (test) {
      case "equals":
        return this.equality();
      case "in":
      case "contains":
      case "startsWith":
      case "endsWith":
        return { kind: test, subject, ignoreCase, values: this.texts(test) };
      case "blank":
        return spec.blank ? { kind: test, subject } : { kind: "not", condition: { kind: test, subject } };
      case "matches":
        return this.matching();
      case "before":
      case "after":
        return { kind: test, subject, bound: this.dateBound(test) };
      default:
        return { kind: test, subject, bound: this.numberBound(test) };
    }
  }

  private at(key: string): Span {
    return this.scope.context.places.of(this.spec, key);
  }

  private otherColumn(other: { readonly col: string }): ReturnType<Scope["operand"]> {
    return this.scope.operand(this.spec, other.col, this.scope.context.places.of(other, "col"));
  }

  private equality(): Condition {
    const { subject, ignoreCase } = this;
    const { equals } = this.spec;
    const { context } = this.scope;
    const span = this.at("equals");
    if (typeof equals === "object" && equals) {
      const other = this.otherColumn(equals).operand;
      warnIfNumbersAsText([subject.origin, other.origin], equals.col, span, context);
      return { kind: "equals", subject, ignoreCase, other };
    }
    const text = equals ?? "";
    warnOfBraces(text, span, context, "to compare with a column, write equals: { col: NAME }");
    warnIfNumberAsText([text], subject.origin, span, context);
    return { kind: "in", subject, ignoreCase, values: [text] };
  }

  private texts(test: "in" | Search): string[] {
    const { context } = this.scope;
    const texts = [this.spec[test]].flat().map((value) => value ?? "");
    const advice = test === "in" ? "to compare with a column, list equals: { col: NAME } under any" : USE_FUNCTION;
    if (!context.compat) for (const text of texts) warnOfBraces(text, this.at(test), context, advice);
    if (test === "in") warnIfNumberAsText(texts, this.subject.origin, this.at(test), context);
    return texts;
  }

  private async matching(): Promise<Condition> {
    const { spec, scope, subject } = this;
    if (!scope.context.compat) warnOfBraces(withoutPatternBraces(spec.matches!), this.at("matches"), scope.context, USE_FUNCTION);
    // A test has no use for g, which would make the pattern remember its last match.
    const given = (spec.flags ?? "").replace("g", "");
    const flags = this.ignoreCase && !given.includes("i") ? `${given}i` : given;
    if (flags.includes("y"))
      scope.report(
        "bad-regexp",
        this.at("flags"),
        { cause: "a test cannot take the flag y" },
        { hint: "start the pattern with ^" },
      );
    const pattern = await checkPattern(spec.matches!, {
      flags: { text: flags, at: this.at("flags") },
      at: this.at("matches"),
      report: scope.report,
    });
    return pattern ? { kind: "matches", subject, pattern } : ALWAYS;
  }

  private numberBound(test: Comparison): string | Operand {
    const { scope } = this;
    const bound = this.spec[test]!;
    takeAsNumber(this.subject, this.known, this.at(test), scope);
    if (typeof bound !== "string") {
      const { operand, known } = this.otherColumn(bound);
      takeAsNumber(operand, known, this.at(test), scope);
      return operand;
    }
    const hint = isIsoText(bound) ? "dates are compared with before and after" : `for another column, write ${test}: { col: NAME }`;
    if (!parsePlain(bound))
      scope.report(
        "bad-value",
        this.at(test),
        { cause: `${test} must be a plain number such as -12.5, not ${show(bound)}` },
        { hint },
      );
    return bound;
  }

  private dateBound(test: "before" | "after"): string | Operand {
    const bound = this.spec[test]!;
    if (typeof bound !== "string") return this.otherColumn(bound).operand;
    if (!isIsoText(bound))
      this.scope.report(
        "bad-value",
        this.at(test),
        { cause: `${test} must be an ISO 8601 date such as 2024-12-31, not ${show(bound)}` },
        { hint: `for another column, write ${test}: { col: NAME }` },
      );
    return bound;
  }
}

function isIsoText(text: string): boolean {
  const heap = nodeHost.createHeap();
  return new DateReader(heap).readIso(heap.constant(text));
}

function checkKeys(spec: ConditionSpec, { context, report }: Scope, lacksSubject: boolean): void {
  const span = context.places.of(spec);
  const hasTest = TESTS.some((test) => spec[test] !== undefined);
  if (!hasTest && !COMBINATIONS.some((key) => spec[key]))
    report("missing-key", span, { owner: "a condition", keys: `one of ${[...TESTS, ...COMBINATIONS].join(", ")}` });
  if (hasTest && lacksSubject) report("missing-key", span, { owner: "a condition in the filter", keys: "col" });
  if (spec.flags !== undefined && spec.matches === undefined)
    report(
      "bad-value",
      context.places.ofKey(spec, "flags"),
      { cause: "flags goes with matches" },
      { hint: "the other tests take ignoreCase" },
    );
}

/** Several tests in one map must all hold. */
export async function analyseCondition(
  spec: ConditionSpec,
  scope: Scope,
  hasCurrentValue: boolean,
  outer: Inherited = {},
): Promise<Condition> {
  if (spec === INVALID) return ALWAYS;
  const own: Inherited = { named: spec.col === undefined ? outer.named : spec, ignoreCase: spec.ignoreCase ?? outer.ignoreCase };
  if (scope.context.isWellFormed) checkKeys(spec, scope, !own.named && !hasCurrentValue);

  const conditions: Condition[] = [];
  let tests: Tests | undefined;
  for (const test of TESTS.filter((key) => spec[key] !== undefined)) {
    tests ??= new Tests(spec, scope, own);
    conditions.push(await tests.analyse(test));
  }
  for (const kind of ["all", "any"] as const) {
    const nested: Condition[] = [];
    for (const item of spec[kind] ?? []) nested.push(await analyseCondition(item, scope, hasCurrentValue, own));
    if (nested.length > 0) conditions.push({ kind, conditions: nested });
  }
  if (spec.not) conditions.push({ kind: "not", condition: await analyseCondition(spec.not, scope, hasCurrentValue, own) });
  return conditions.length === 1 ? conditions[0]! : { kind: "all", conditions };
}
