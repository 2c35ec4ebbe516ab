// The types that a mapper exports.

import {
  type InterfaceDeclarationStructure,
  type OptionalKind,
  type PropertySignatureStructure,
  type StatementStructures,
  StructureKind,
} from "ts-morph";
import { namesOf } from "../../runtime/base/names.js";
import { inputsOf } from "../../runtime/check/matches.js";
import { type Code, commentText, helperType, join, js, key, literal } from "../code/code.js";
import { type GroupShape, type Plan, type PlannedParam, tablesToGive } from "../language/plan.js";
import { expandsUnnamed, indexType, mainGroup, rowMembers, rowType } from "./row-types.js";

export const [CellValue, CsvSource, ExpandedProgress, ExpandedSummary, LookupSource, RunOptions] = [
  "CellValue",
  "CsvSource",
  "ExpandedProgress",
  "ExpandedSummary",
  "LookupSource",
  "RunOptions",
].map((name) => helperType("public-types", name));

/** The runtime's public types that a mapper exports too. */
export function reexportedTypes({ addsRows }: Plan): string[] {
  const counts = addsRows ? [] : ["Progress", "Summary"];
  const checking = ["BadRow", "CheckedRow", "Corrections", "GoodRow", "Inspection", "Issue", "IssueCode"];
  return [...checking, "InputOptions", "MapperError", "OutputOptions", "Rejection", "Warning", ...counts].sort();
}

type Property = OptionalKind<PropertySignatureStructure>;

function exportedInterface(name: string, comment: string, properties: Property[], index?: Code): InterfaceDeclarationStructure {
  const indexSignatures = index ? [{ keyName: "column", keyType: "string", returnType: index.text }] : [];
  return { kind: StructureKind.Interface, name, isExported: true, docs: [comment], properties, indexSignatures };
}

function outputProperties(group: GroupShape): Property[] {
  return rowMembers(group).map(({ name, type }) => ({ name: key(name, true).text, type: type.text }));
}

/** A column with an alias may come under any of its names. */
function inputRow(plan: Plan): StatementStructures {
  const { required, optional } = plan.inputColumns;
  const aliases = Object.entries(plan.input.aliases ?? {});
  const spellings = aliases.flatMap(([name, meaning]) => [name, ...(Array.isArray(meaning) ? meaning : [])]);
  const properties = [...new Set([...required, ...optional, ...spellings])].map((name) => ({
    name: key(name, true).text,
    type: "string",
    hasQuestionToken: !required.includes(name) || spellings.includes(name),
  }));
  const isOpen = plan.openGroups.size > 0 || expandsUnnamed(plan);
  const index = properties.some(({ hasQuestionToken }) => hasQuestionToken) ? js`string | undefined` : js`string`;
  return exportedInterface("InputRow", "The columns that the mapping reads.", properties, isOpen ? index : undefined);
}

function paramProperty({ name, type, choices, default: fallback, description }: PlannedParam): Property {
  // A number as text keeps all of its digits.
  const general = { string: "string", number: "number | string", boolean: "boolean", date: "string | Date" }[type];
  const spelled =
    type === "string"
      ? choices?.map((choice) => literal(choice).text)
      : type === "number"
        ? choices?.map((choice) => String(Number(choice)))
        : undefined;
  const about = [description, fallback !== undefined && `The default is ${JSON.stringify(fallback)}.`].filter(Boolean).join(" ");
  return {
    name: key(name, true).text,
    type: `${spelled?.join(" | ") ?? general}${fallback === undefined ? "" : " | undefined"}`,
    hasQuestionToken: fallback !== undefined,
    docs: about ? [commentText(about)] : [],
  };
}

const needsParams = ({ params }: Plan): boolean => params.some((param) => param.default === undefined);
export const needsOptions = (plan: Plan): boolean => needsParams(plan) || tablesToGive(plan).length > 0;

/** What the mapping adds to the options of any mapper. */
export function ownOptions(plan: Plan): Code | false {
  const tables = tablesToGive(plan).map(({ name }) => js`readonly ${key(name, true)}: ${LookupSource}`);
  const members = [
    plan.params.length > 0 && (needsParams(plan) ? js`params: Params` : js`params?: Params | undefined`),
    tables.length > 0 && js`lookups: { ${join(tables, ", ")} }`,
  ];
  return members.some(Boolean) && js` & { ${join(members, ", ")} }`;
}

export function typesOf(plan: Plan): StatementStructures[] {
  const { groups, lookupNames, addsRows } = plan;
  const main = mainGroup(plan);
  const inputNames = namesOf(inputsOf(plan.groupColumns, plan.input));
  const alias = (name: string, comment: string, type: Code, isExported = true): StatementStructures => ({
    kind: StructureKind.TypeAlias,
    name,
    isExported,
    docs: [comment],
    type: type.text,
  });
  return [
    ...(addsRows
      ? [
          alias("Summary", "Row counts, with the rows that `expand` or `rows` added.", ExpandedSummary!),
          alias("Progress", "The counts so far.", ExpandedProgress!),
        ]
      : []),
    inputRow(plan),
    alias(
      "InputName",
      "The name of a column that the mapping reads.",
      inputNames.length > 0 ? join(inputNames.map(literal), " | ") : js`never`,
    ),
    exportedInterface("OutputRow", "A row of the main output.", outputProperties(main), main.isOpen ? indexType(main) : undefined),
    exportedInterface(
      "OutputRows",
      "A row of each column group.",
      groups.map((group) => ({ name: key(group.name, true).text, type: group === main ? "OutputRow" : rowType(group).text })),
    ),
    alias("Group", "The name of a column group.", js`keyof OutputRows`),
    alias(
      "InputFields",
      "A row as a database gives it. Null and undefined are read as an empty cell, and a date as ISO 8601 in UTC.",
      js`{ readonly [Name in keyof InputRow]: ${CellValue} }`,
      false,
    ),
    alias(
      "InputRecord",
      "A key that the mapping does not read may hold anything.",
      js`InputFields | (InputFields & { readonly [key: string]: unknown })`,
      false,
    ),
    alias(
      "Records",
      "Objects, or arrays of cells with a header among them.",
      js`Iterable<InputRecord> | Iterable<readonly unknown[]>`,
      false,
    ),
    alias(
      "AsyncRecords",
      "The same from a cursor or a stream.",
      js`AsyncIterable<InputRecord> | AsyncIterable<readonly unknown[]>`,
      false,
    ),
    alias("Source", "CSV text, or records.", js`${CsvSource} | Records | AsyncRecords`),
    alias(
      "Options<Chosen extends Group = Group>",
      "How to run.",
      js`${RunOptions}<Chosen, ${lookupNames.length > 0 ? join(lookupNames.map(literal), " | ") : js`never`}${addsRows && js`, Progress`}>${ownOptions(plan)}`,
    ),
    ...(plan.params.length > 0
      ? [exportedInterface("Params", "The values that a run is given.", plan.params.map(paramProperty))]
      : []),
  ];
}
