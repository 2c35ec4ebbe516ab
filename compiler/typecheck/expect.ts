import type { Node, Type, TypeChecker } from "ts-morph";
import { namesOf } from "../../runtime/base/names.js";
import { show } from "../../runtime/base/show.js";
import { didYouMean, essenceOf, nearest } from "../../runtime/base/suggest.js";
import { wrongOptionValue } from "../../runtime/faults/catalogue/options.js";
import { failure } from "../../runtime/faults/error.js";
import type { Reporter, Span } from "../diagnostics/reporter.js";
import { columnType, mainGroup, rowType } from "../emit/row-types.js";
import type { GroupShape, Plan } from "../language/plan.js";
import type { MappingFiles } from "../load/files.js";
import { type Field, fieldsOf, kindOf } from "./fields.js";
import { hintFor } from "./hints.js";
import { findType, parseTypeName } from "./named-type.js";
import { ownFilesWith, type TypeProjects } from "./project.js";

interface Mismatch {
  readonly cause: string;
  readonly hint?: string | undefined;
  readonly span?: Span;
}

interface Probe {
  readonly group: GroupShape;
  readonly at: Node;
  readonly checker: TypeChecker;
  readonly hasLongForm: boolean;
}

/** `prefix` leads to the nested object that is compared, if it is not the row. */
function explain(probe: Probe, actual: Type, expected: Type, prefix = ""): Mismatch[] {
  const { group, at, checker, hasLongForm } = probe;
  const names = actual.getProperties().map((field) => field.getName());
  const fields = new Map(expected.getProperties().map((field) => [field.getName(), field]));
  const missing = [...fields].filter(([name, field]) => !names.includes(name) && !field.isOptional());
  const wrong = actual.getProperties().flatMap((field): Mismatch[] => {
    const name = prefix + field.getName();
    const wanted = fields.get(field.getName())?.getTypeAtLocation(at) ?? expected.getStringIndexType();
    const given = field.getTypeAtLocation(at);
    if (!wanted || checker.isTypeAssignableTo(given, wanted)) return [];
    const column = group.columns.find((some) => some.name === name);
    if (!column && wanted.getNonNullableType().isObject()) return explain(probe, given, wanted.getNonNullableType(), `${name}.`);
    if (!column) return [{ cause: `${show(name)} is an object of columns, but must be ${wanted.getText(at)}` }];
    const cause = `the column ${show(name)} is ${columnType(column).text}, but must be ${wanted.getText(at)}`;
    return [{ cause, hint: hintFor(name, given, wanted, hasLongForm), span: column.span }];
  });
  const advice = (name: string): string => {
    if (names.some((other) => other.startsWith(`${name}.`))) return "to make objects of names with dots, set nest: true";
    const wanted = fields.get(name)!.getTypeAtLocation(at);
    return (
      didYouMean(name, names) ??
      (kindOf(wanted).name === "object" ? hintFor(prefix + name, actual, wanted, hasLongForm) : undefined) ??
      (group.isOpen ? "if it is copied, declare input.columns or give --sample" : "add a step that writes it")
    );
  };
  return [
    ...missing.map(([name]) => ({ cause: `the mapping writes no column ${show(prefix + name)}`, hint: advice(name) })),
    ...wrong,
  ];
}

/** Such a field fits, but stays empty for ever. */
function warnOfNearMisses({ columns }: GroupShape, fields: readonly Field[], type: string, reporter: Reporter): void {
  const written = namesOf(columns);
  const spare = written.filter((name) => !fields.some(({ path }) => path === name));
  for (const { path } of fields.filter((field) => field.isOptional && !written.includes(field.path))) {
    // Numbered names, such as line1 and line2, are alike on purpose.
    const digitsOf = (name: string): string => name.replace(/\D/g, "");
    const near = nearest(path, spare).find(
      (name) => digitsOf(name) === digitsOf(path) && (path.length > 5 || essenceOf(name) === essenceOf(path)),
    );
    const column = columns.find(({ name }) => name === near);
    if (column) reporter.report("near-miss", column.span, { name: show(column.name), field: show(path), type });
  }
}

export interface Expectation {
  /** `FILE#Type`. */
  readonly expect: string;
  readonly projects: TypeProjects;
  readonly files: MappingFiles;
  readonly reporter: Reporter;
  /** Where the mapping lists its output. */
  readonly span: Span;
  /** The mapping has a `columnMapping`, whose chains need other hints. */
  readonly hasLongForm: boolean;
}

/** Proves that the main output's rows fit a type, or says in terms of columns why not. */
export function checkExpectation(plan: Plan, { expect, projects, files, reporter, span, hasLongForm }: Expectation): undefined {
  const name = parseTypeName(expect);
  if (!name) throw failure(wrongOptionValue("expect", "of the form FILE#Type", expect));
  const { type } = name;
  const group = mainGroup(plan);
  files.exists(name.file);
  const found = findType(name, projects, `type CsvmapActual = ${rowType(group).text};`);
  if ("cause" in found) return void reporter.report("bad-expectation", span, { cause: found.cause }, { hint: found.hint });

  const { type: expected, at } = found;
  const source = at.getSourceFile();
  for (const path of ownFilesWith(source)) files.exists(path);
  const actual = source.getTypeAliasOrThrow("CsvmapActual").getType();
  warnOfNearMisses(group, fieldsOf(expected, at), type, reporter);
  const checker = source.getProject().getTypeChecker();
  if (checker.isTypeAssignableTo(actual, expected)) return;

  const candidates = (expected.isUnion() ? expected.getUnionTypes() : [expected]).map((member) =>
    explain({ group, at, checker, hasLongForm }, actual, member),
  );
  const [fewest = []] = candidates.filter(({ length }) => length > 0).sort((left, right) => left.length - right.length);
  const mismatches =
    fewest.length > 0
      ? fewest
      : [{ cause: `a row with the columns ${group.columns.map(({ name }) => show(name)).join(", ")} is not one` }];
  // A hint for one alternative could shut out the rows of the others.
  const ofUnion =
    expected.isUnion() &&
    "this is for the nearest of the union's types. The columns' types must allow only rows that fit one of them";
  for (const { cause, hint, span: own } of mismatches)
    reporter.report("type-mismatch", own ?? span, { type, cause }, { hint: ofUnion || hint });
}
