import { show } from "../../runtime/base/show.js";
import { parsePlain } from "../../runtime/values/decimal.js";
import type { ConditionSpec } from "../../schema/condition.js";
import { isIsoText } from "../dates/pattern.js";
import type { Span } from "../diagnostics/reporter.js";
import { textNode } from "../language/basics.js";
import type { Expr } from "../language/expression.js";
import { USE_FUNCTION, warnOfBraces, withoutPatternBraces } from "../language/literal-text.js";
import { node } from "../language/nodes.js";
import type { Scope } from "../language/scope.js";
import { INVALID } from "../load/schema-walk.js";
import { takeAsNumber } from "../numbers/analyse.js";
import { asFigure, COMPARE_FIGURES } from "../numbers/figures.js";
import { asNumber, NUMBER } from "../numbers/operators.js";
import { checkPattern } from "../regexp/check.js";
import { warnIfNeverEqual } from "./never-equal.js";
import { warnIfNumberAsText, warnIfNumbersAsText } from "./numbers-as-text.js";
import {
  all,
  any,
  blank,
  COMPARE,
  COMPARE_DATES,
  type Comparison,
  EQUALS,
  HAS_TEXT,
  MATCHES,
  not,
  type Search,
  unlessBlank,
} from "./operators.js";

const SEARCHES = ["contains", "startsWith", "endsWith"] as const;
const BOUNDS = ["lt", "lte", "gt", "gte", "before", "after"] as const;
const TESTS = ["equals", "in", ...SEARCHES, "matches", "blank", ...BOUNDS] as const;
const COMBINATIONS = ["all", "any", "not"] as const;
const ALWAYS = all([]);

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
  private readonly subject: Expr;
  private readonly ignoreCase: boolean;

  constructor(spec: ConditionSpec, scope: Scope, { named, ignoreCase = false }: Inherited) {
    const subject = scope.operand(spec, named?.col, scope.context.places.of(named ?? spec, "col"));
    if (subject.known.isUnstarted) scope.report("no-source", scope.context.places.of(spec), { user: "this test" });
    this.spec = spec;
    this.scope = scope;
    this.subject = subject;
    this.ignoreCase = ignoreCase;
  }

  async analyse(test: (typeof TESTS)[number]): Promise<Expr> {
    const { spec, subject, ignoreCase } = this;
    switch (test) {
      case "equals":
        return this.equality();
      case "in":
        return this.isOneOf(this.texts(test), this.at(test));
      case "contains":
      case "startsWith":
      case "endsWith":
        return node(HAS_TEXT, { where: test, ignoreCase, values: this.texts(test) }, { args: [subject] });
      case "blank":
        return spec.blank ? blank(subject) : not(blank(subject));
      case "matches":
        return this.matching();
      case "before":
      case "after":
        return this.dateComparison(test);
      default:
        return this.comparison(test);
    }
  }

  private at(key: string): Span {
    return this.scope.context.places.of(this.spec, key);
  }

  private otherColumn(other: { readonly col: string }): Expr {
    return this.scope.operand(this.spec, other.col, this.scope.context.places.of(other, "col"));
  }

  private equality(): Expr {
    const { subject, ignoreCase } = this;
    const { equals } = this.spec;
    const { context } = this.scope;
    const span = this.at("equals");
    if (typeof equals === "object" && equals) {
      const other = this.otherColumn(equals);
      if (this.isNumber(subject) || this.isNumber(other)) {
        for (const side of [subject, other]) takeAsNumber(side, span, this.scope);
        return node(COMPARE_FIGURES, "eq", { args: [asFigure(subject), asFigure(other)] });
      }
      warnIfNumbersAsText([subject.known.origin ?? {}, other.known.origin ?? {}], equals.col, span, context);
      return node(EQUALS, { ignoreCase }, { args: [subject, other] });
    }
    const text = equals ?? "";
    warnOfBraces(text, span, context, "to compare with a column, write equals: { col: NAME }");
    return this.isOneOf([text], span);
  }

  private isNumber({ known }: Expr): boolean {
    return this.scope.owner.ways.comparesByType && known.type?.name === "number";
  }

  private isOneOf(texts: readonly string[], span: Span): Expr {
    const { subject, ignoreCase, scope } = this;
    if (this.isNumber(subject)) return any(texts.map((text) => this.isTheNumber(text, span)));
    warnIfNumberAsText(texts, subject.known.origin ?? {}, span, scope.context);
    if (scope.owner.ways.comparesByType && !ignoreCase)
      for (const text of texts) warnIfNeverEqual(subject.known, text, span, scope.context);
    return node(HAS_TEXT, { where: "in", ignoreCase, values: texts }, { args: [subject] });
  }

  private isTheNumber(text: string, span: Span): Expr {
    if (text === "") return blank(this.subject);
    const cause = `the column is a number, so this must be a plain one such as -12.5, not ${show(text)}`;
    if (!parsePlain(text)) this.scope.report("bad-value", span, { cause });
    return node(COMPARE_FIGURES, "eq", { args: [asFigure(this.subject), node(NUMBER, text)] });
  }

  private texts(test: "in" | Search): string[] {
    const { context } = this.scope;
    const texts = [this.spec[test]].flat().map((value) => value ?? "");
    const advice = test === "in" ? "to compare with a column, list equals: { col: NAME } under any" : USE_FUNCTION;
    if (!context.compat) for (const text of texts) warnOfBraces(text, this.at(test), context, advice);
    return texts;
  }

  private async matching(): Promise<Expr> {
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
    return pattern ? node(MATCHES, pattern, { args: [subject] }) : ALWAYS;
  }

  private comparison(test: Comparison): Expr {
    const { scope, subject } = this;
    const comparing = (limit: Expr): Expr => node(COMPARE, test, { args: [asNumber(subject), limit] });
    const bound = this.spec[test]!;
    takeAsNumber(subject, this.at(test), scope);
    if (typeof bound !== "string") {
      const other = this.otherColumn(bound);
      takeAsNumber(other, this.at(test), scope);
      return unlessBlank([subject, other], comparing(asNumber(other)));
    }
    const hint = isIsoText(bound) ? "dates are compared with before and after" : `for another column, write ${test}: { col: NAME }`;
    if (!parsePlain(bound))
      scope.report(
        "bad-value",
        this.at(test),
        { cause: `${test} must be a plain number such as -12.5, not ${show(bound)}` },
        { hint },
      );
    return unlessBlank([subject], comparing(node(NUMBER, bound)));
  }

  private dateComparison(test: "before" | "after"): Expr {
    const bound = this.spec[test]!;
    if (typeof bound === "string" && !isIsoText(bound))
      this.scope.report(
        "bad-value",
        this.at(test),
        { cause: `${test} must be an ISO 8601 date such as 2024-12-31, not ${show(bound)}` },
        { hint: `for another column, write ${test}: { col: NAME }` },
      );
    const args = [
      this.subject,
      typeof bound === "string" ? { ...textNode(bound), place: this.subject.place } : this.otherColumn(bound),
    ];
    return unlessBlank(args, node(COMPARE_DATES, test, { args }));
  }
}

function checkKeys(spec: ConditionSpec, { context, report }: Scope, lacksSubject: boolean): void {
  const span = context.places.of(spec);
  const hasTest = TESTS.some((test) => spec[test] !== undefined);
  if (!hasTest && spec.formula === undefined && !COMBINATIONS.some((key) => spec[key]))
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
): Promise<Expr> {
  if (spec === INVALID) return ALWAYS;
  const own: Inherited = { named: spec.col === undefined ? outer.named : spec, ignoreCase: spec.ignoreCase ?? outer.ignoreCase };
  if (scope.context.isWellFormed) checkKeys(spec, scope, !own.named && !hasCurrentValue);

  const conditions: Expr[] = [];
  let tests: Tests | undefined;
  for (const test of TESTS.filter((key) => spec[key] !== undefined)) {
    tests ??= new Tests(spec, scope, own);
    conditions.push(await tests.analyse(test));
  }
  if (spec.formula !== undefined) {
    const hasCurrent = hasCurrentValue && !scope.input.isUnstarted;
    conditions.push(await scope.owner.ways.condition!(spec.formula, scope.context.places.of(spec, "formula"), scope, hasCurrent));
  }
  for (const kind of ["all", "any"] as const) {
    const nested: Expr[] = [];
    for (const item of spec[kind] ?? []) nested.push(await analyseCondition(item, scope, hasCurrentValue, own));
    if (nested.length > 0) conditions.push(kind === "all" ? all(nested) : any(nested));
  }
  if (spec.not) conditions.push(not(await analyseCondition(spec.not, scope, hasCurrentValue, own)));
  return all(conditions);
}
