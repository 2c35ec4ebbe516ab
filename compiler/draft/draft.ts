import { loosely, namesOf, positionsByName } from "../../runtime/base/names.js";
import { show } from "../../runtime/base/show.js";
import { essenceOf, likeliest } from "../../runtime/base/suggest.js";
import type { InputOptions } from "../../runtime/public-types.js";
import { isFormula } from "../load/formulas.js";
import type { Field } from "../typecheck/fields.js";
import { convert, suggestConversion } from "./conversions.js";
import type { Survey, SurveyedColumn } from "./survey.js";
import { comment, flow, scalar } from "./yaml-text.js";

/** A column that the output is to have. */
export interface Wanted {
  readonly name: string;
  /** Its text in the header, which may be empty or stand twice. */
  readonly label: string;
  readonly field?: Field;
}

export interface DraftRequest {
  readonly survey: Survey;
  /** Without these, the output has the sample's columns. */
  readonly wanted: readonly Wanted[] | undefined;
  readonly outDelimiter: string | undefined;
  /** How the mapping names the JSON Schema. */
  readonly schema: string;
  readonly sampleName: string;
}

interface Pair {
  readonly column: SurveyedColumn;
  readonly isSure: boolean;
}

/** Sure pairs come first, so that a guess cannot take a column from them. */
function pairUp(wanted: readonly Wanted[], columns: readonly SurveyedColumn[]): Map<Wanted, Pair> {
  const pairs = new Map<Wanted, Pair>();
  for (const one of wanted) {
    const alike = columns.filter(({ name }) => essenceOf(name) === essenceOf(one.name));
    const closer = alike.filter(({ name }) => loosely(name) === loosely(one.name));
    const column = alike.find(({ name }) => name === one.name) ?? [closer, alike].find(({ length }) => length === 1)?.[0];
    if (column) pairs.set(one, { column, isSure: true });
  }
  const free = new Map(columns.map((column) => [column.name, column]));
  for (const { column } of pairs.values()) free.delete(column.name);
  for (const one of wanted.filter((some) => !pairs.has(some))) {
    const column = free.get(likeliest(one.name, [...free.keys()]) ?? "");
    if (column) pairs.set(one, { column, isSure: false });
    if (column) free.delete(column.name);
  }
  return pairs;
}

function entryLine({ name, field }: Wanted, pair: Pair | undefined): string {
  if (!pair && field?.isOptional) return comment(`${scalar(name)} is optional, and no column of the sample pairs with it`);
  if (!pair)
    return `${scalar(name)}: { constant: "" } ${comment("TODO: no column of the sample pairs with this one. Name its source, or give it a value")}`;
  const { column, isSure } = pair;
  const { chain, todos } = field ? convert(field, column) : { chain: [], todos: [] };
  const open = [...(isSure ? [] : ["check that this is the right column"]), ...todos];
  const remarks = [open.length > 0 ? `TODO: ${open.join("; ")}` : [], (!field && suggestConversion(column.values)) || []].flat();
  // A name that looks like a formula cannot start an entry.
  const start = isFormula(column.name) ? `{ column: ${scalar(column.name)} }` : scalar(column.name);
  const source = chain.length > 0 ? `[${[start, ...chain].join(", ")}]` : start;
  return `${scalar(name)}: ${source}${remarks.length > 0 ? ` ${comment(remarks.join("; "))}` : ""}`;
}

function section(name: string, options: object, remarks: Readonly<Record<string, string | undefined>> = {}): string[] {
  const lines = Object.entries(options)
    .filter(([, value]) => value !== undefined && flow(value) !== "{}")
    .map(([key, value]) => `  ${key}: ${flow(value)}${remarks[key] ? ` ${comment(remarks[key])}` : ""}`);
  return lines.length > 0 ? [`${name}:`, ...lines, ""] : [];
}

/** A column whose name is empty or stands twice is read under an alias. */
function aliasesFor(used: ReadonlySet<SurveyedColumn>, columns: readonly SurveyedColumn[]): InputOptions["aliases"] {
  const positions = positionsByName(columns.map(({ label }) => label));
  const entries = columns.flatMap((column, position): [string, NonNullable<InputOptions["aliases"]>[string]][] => {
    const twins = positions.get(column.label)!;
    if (!used.has(column) || (twins.length === 1 && column.label !== "")) return [];
    return [
      [
        column.name,
        column.label === "" ? { position: position + 1 } : { name: column.label, occurrence: twins.indexOf(position) + 1 },
      ],
    ];
  });
  return Object.fromEntries(entries);
}

/** A commented mapping. It changes a value only where a type asks for that. */
export function draftMapping({ survey, wanted: given, outDelimiter, schema, sampleName }: DraftRequest): string {
  const { columns, input, encoding } = survey;
  const wanted: readonly Wanted[] = given ?? columns;
  const pairs = pairUp(wanted, columns);
  const used = new Set([...pairs.values()].map(({ column }) => column));
  const unused = columns.filter((column) => !used.has(column));
  const labels = Object.fromEntries(wanted.flatMap(({ name, label }) => (name === label ? [] : [[name, label]])));
  const inputRemarks = {
    encoding:
      encoding && `${encoding.isDoubtful ? "TODO: check that this is right. " : ""}The sample then has ${show(encoding.word)}`,
    columns: input.header === false ? "The file has no header, so the names are yours to choose" : undefined,
  };
  const lines = [
    comment(`yaml-language-server: $schema=${schema}`),
    comment("A draft. Try it with: csvmap run THIS-FILE SAMPLE --preview"),
    "version: 2",
    `description: ${scalar(`Maps files like ${sampleName}.`)}`,
    "",
    ...section("input", { ...input, aliases: { ...aliasesFor(used, columns), ...input.aliases } }, inputRemarks),
    ...section("output", { delimiter: outDelimiter === "," ? undefined : outDelimiter, labels }),
    ...(wanted.some(({ field }) => field?.isNested) ? ["nest: true", ""] : []),
    comment("The output's columns, each with its source. Transformers go in a list after it, as in [Article, trim, upper]."),
    comment('A formula starts with =, as in: = fixed(price * 1.19, 2) & " EUR"'),
    "columns:",
    ...wanted.map((one) => `  ${entryLine(one, pairs.get(one))}`),
    ...(unused.length > 0 ? ["", comment(`Not used from the sample: ${namesOf(unused).map(show).join(", ")}`)] : []),
  ];
  return `${lines.join("\n")}\n`;
}
