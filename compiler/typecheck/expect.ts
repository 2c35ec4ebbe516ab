import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Node, Type, TypeChecker } from "ts-morph";
import { show } from "../../runtime/base/show.js";
import { didYouMean } from "../../runtime/base/suggest.js";
import { wrongOptionValue } from "../../runtime/faults/catalogue/options.js";
import { failure } from "../../runtime/faults/error.js";
import type { Reporter, Span } from "../diagnostics/reporter.js";
import { columnType, mainGroup, rowType } from "../emit/row-types.js";
import type { GroupShape, Plan } from "../language/plan.js";
import { flatten, projectFor } from "./project.js";

interface Mismatch {
  readonly cause: string;
  readonly hint?: string | undefined;
  readonly span?: Span;
}

/** What an import that fails, or a misspelt name, leaves behind. Everything would fit it. */
const isUnresolved = (type: Type): boolean =>
  type.isAny() && (type.compilerType as { intrinsicName?: string }).intrinsicName !== "any";

function hintFor(actual: Type, wanted: Type): string | undefined {
  const core = wanted.getNonNullableType();
  const name = core.getSymbol()?.getName() === "Date" ? "date" : core.isNumber() || core.isBoolean() ? core.getText() : undefined;
  if (actual.isNullable() && !wanted.getUnionTypes().some((member) => member.isNull()))
    return `a blank cell gives null: allow null in the field, or rule blanks out with required or default${name ? `, and end the chain with as: ${name}` : ""}`;
  if (name) return `end the column's chain with ${name === "date" ? "date and then as: date" : `${name}, or with as: ${name}`}`;
  if (core.isArray()) return "end the column's chain with list, whose own valueTransformers give the items their type";
  if (actual.getUnionTypes().some((member) => member.getLiteralValue() === ""))
    return 'a blank cell gives "", unless required comes first';
  return core.isObject() ? "for an object, set nest: true, and name its columns with dots, as in price.net" : undefined;
}

interface Probe {
  readonly group: GroupShape;
  readonly at: Node;
  readonly checker: TypeChecker;
}

/** `prefix` leads to the nested object that is compared, if it is not the row. */
function explain(probe: Probe, actual: Type, expected: Type, prefix = ""): Mismatch[] {
  const { group, at, checker } = probe;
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
    return [{ cause, hint: hintFor(given, wanted), span: column.span }];
  });
  const advice = (name: string): string => {
    if (names.some((other) => other.startsWith(`${name}.`))) return "to make objects of names with dots, set nest: true";
    return (
      didYouMean(name, names) ??
      (group.isOpen ? "if it is copied, declare input.columns or give --sample" : "add a step that writes it")
    );
  };
  return [
    ...missing.map(([name]) => ({ cause: `the mapping writes no column ${show(prefix + name)}`, hint: advice(name) })),
    ...wrong,
  ];
}

/** Proves that the main output's rows fit `FILE#Type`, or says in terms of columns why not. */
export function checkExpectation(expectation: string, plan: Plan, reporter: Reporter, span: Span): undefined {
  const [, file, type] = /^(.+)#([\p{ID_Start}_$][\p{ID_Continue}$.]*)$/u.exec(expectation) ?? [];
  if (file === undefined || type === undefined) throw failure(wrongOptionValue("expect", "of the form FILE#Type", expectation));
  const refuse = (cause: string, hint?: string): undefined => void reporter.report("bad-expectation", span, { cause }, { hint });
  if (!existsSync(file)) return refuse(`there is no file ${show(file)}`);

  // The probe goes into the file itself, in memory, so the type need not be exported.
  const group = mainGroup(plan);
  const project = projectFor(resolve(file));
  const source = project.addSourceFileAtPath(file);
  const declared = [...source.getInterfaces(), ...source.getTypeAliases(), ...source.getClasses()].flatMap(
    (node) => node.getName() ?? [],
  );
  const ownLength = source.getFullText().length;
  source.replaceWithText(`${source.getFullText()}\ntype CsvmapExpected = ${type};\ntype CsvmapActual = ${rowType(group).text};\n`);
  const mistake = source
    .getPreEmitDiagnostics()
    .find((diagnostic) => diagnostic.getSourceFile() === source && diagnostic.getStart()! >= ownLength);
  if (mistake)
    return refuse(
      `${file} has no type ${type} to check against`,
      didYouMean(
        type,
        declared.filter((name) => name !== type),
      ) ?? flatten(mistake)[0],
    );

  const at = source.getTypeAliasOrThrow("CsvmapExpected");
  const [expected, actual] = [at.getType(), source.getTypeAliasOrThrow("CsvmapActual").getType()];
  if (isUnresolved(expected) || expected.getProperties().some((field) => isUnresolved(field.getTypeAtLocation(at))))
    return refuse(`${type} refers to a type that cannot be found; run tsc on ${file}`);
  const checker = project.getTypeChecker();
  if (checker.isTypeAssignableTo(actual, expected)) return;

  const candidates = (expected.isUnion() ? expected.getUnionTypes() : [expected]).map((member) =>
    explain({ group, at, checker }, actual, member),
  );
  const [nearest = []] = candidates.filter(({ length }) => length > 0).sort((left, right) => left.length - right.length);
  const mismatches =
    nearest.length > 0
      ? nearest
      : [{ cause: `a row with the columns ${group.columns.map(({ name }) => show(name)).join(", ")} is not one` }];
  for (const { cause, hint, span: own } of mismatches) reporter.report("type-mismatch", own ?? span, { type, cause }, { hint });
}
