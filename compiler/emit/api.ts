import {
  type FunctionDeclarationStructure,
  type InterfaceDeclarationStructure,
  type OptionalKind,
  type PropertySignatureStructure,
  type StatementStructures,
  StructureKind,
} from "ts-morph";
import type { GroupShape, Plan } from "../analyse/plan.js";
import type { Build } from "./build.js";
import { type Code, commentText, helpers, helperType, join, js, key, literal } from "./code.js";
import { columnType, indexType, mainGroup, rowType } from "./row-types.js";

const { webHost } = helpers("web-host", "webHost");
const { fastWebHost } = helpers("simd/web-host", "fastWebHost");
const { nodeHost } = helpers("node/host", "nodeHost");
const { literalMaker } = helpers("write/object-output", "literalMaker");
const { toMappedText } = helpers("api/text", "toMappedText");
const { toMappedRows } = helpers("api/rows", "toMappedRows");
const { toMappedStream, toTransform } = helpers("api/streams", "toMappedStream", "toTransform");
const { toMappedFile } = helpers("node/map-file", "toMappedFile");
const [CsvSource, RunOptions, Summary] = ["CsvSource", "RunOptions", "Summary"].map((name) => helperType("public-types", name));

/** Past this, V8 keeps an object literal as a dictionary. */
const MOST_LITERAL_COLUMNS = 127;

/** The runtime's public types that a mapper exports too. */
export const REEXPORTED_TYPES = ["InputOptions", "MapperError", "OutputOptions", "Progress", "Rejection", "Summary", "Warning"];

/** A mapper's exports as ts-morph structures, from which both the module and its declarations are printed. */
export interface Api {
  readonly types: StatementStructures[];
  readonly columns: { readonly value: Code; readonly type: Code };
  readonly functions: FunctionDeclarationStructure[];
  /** What the function bodies need before them. */
  readonly setup: Code;
  readonly uses: Code;
}

type Property = OptionalKind<PropertySignatureStructure>;

function exportedInterface(name: string, comment: string, properties: Property[], index?: Code): InterfaceDeclarationStructure {
  const indexSignatures = index ? [{ keyName: "column", keyType: "string", returnType: index.text }] : [];
  return { kind: StructureKind.Interface, name, isExported: true, docs: [comment], properties, indexSignatures };
}

function outputProperties({ columns }: GroupShape): Property[] {
  return columns.map((column) => ({
    name: key(column.name, true).text,
    type: columnType(column).text,
    docs: [commentText(`From ${column.at}.`)],
  }));
}

function typesOf(plan: Plan): StatementStructures[] {
  const { groups, inputColumns, lookupNames } = plan;
  const main = mainGroup(plan);
  const inputs = [...inputColumns.required, ...inputColumns.optional].map(
    (name, index): Property => ({
      name: key(name, true).text,
      type: "string",
      hasQuestionToken: index >= inputColumns.required.length,
    }),
  );
  const inputIndex = groups.some(({ isOpen }) => isOpen)
    ? inputColumns.optional.length > 0
      ? js`string | undefined`
      : js`string`
    : undefined;
  const alias = (name: string, comment: string, type: Code, isExported = true): StatementStructures => ({
    kind: StructureKind.TypeAlias,
    name,
    isExported,
    docs: [comment],
    type: type.text,
  });
  return [
    exportedInterface("InputRow", "The columns that the mapping reads.", inputs, inputIndex),
    exportedInterface("OutputRow", "A row of the main output.", outputProperties(main), main.isOpen ? indexType(main) : undefined),
    exportedInterface(
      "OutputRows",
      "A row of each column group.",
      groups.map((group) => ({ name: key(group.name, true).text, type: group === main ? "OutputRow" : rowType(group).text })),
    ),
    alias("Group", "The name of a column group.", js`keyof OutputRows`),
    alias(
      "InputRecord",
      "A row as a database gives it. Null is read as an empty cell, and a date as ISO 8601.",
      js`{ readonly [Name in keyof InputRow]: InputRow[Name] | number | bigint | boolean | Date | null }`,
      false,
    ),
    alias("Source", "CSV text, or records.", js`${CsvSource} | Iterable<InputRecord> | AsyncIterable<InputRecord>`),
    alias(
      "Options<Chosen extends Group = Group>",
      "How to run.",
      js`${RunOptions}<Chosen, ${lookupNames.length > 0 ? join(lookupNames.map(literal), " | ") : js`never`}>`,
    ),
  ];
}

/** An object literal is the quickest way to make a row. */
function rowMaker({ columns, isOpen }: GroupShape): Code | undefined {
  if (isOpen || columns.length === 0 || columns.length > MOST_LITERAL_COLUMNS) return undefined;
  return js`const rowMaker = ${literalMaker}(${literal(columns.map((column) => column.name))}, (cells) => ({
    ${columns.map((column, position) => js`${key(column.name)}: cells[${position}],`)}
  }));`;
}

/** `ownLocation` is an expression for the module's path or URL, from which threads start. */
export function describeApi(plan: Plan, { target, isFast }: Build, ownLocation: Code): Api {
  const bodies: Code[] = [];
  const maker = isFast ? rowMaker(mainGroup(plan)) : undefined;
  const exported = (
    name: string,
    comment: string,
    parameters: Record<string, string>,
    returnType: string,
    body: Code,
    options = "Options",
  ): FunctionDeclarationStructure => {
    bodies.push(body);
    const all = [
      ...Object.entries(parameters).map(([parameter, type]) => ({ name: parameter, type })),
      { name: "options", type: options, hasQuestionToken: true },
    ];
    return {
      kind: StructureKind.Function,
      name,
      isExported: true,
      docs: [comment],
      parameters: all,
      returnType,
      statements: [js`return ${body};`.text],
    };
  };
  const functions = [
    exported(
      "mapText",
      "Maps CSV text that is all in memory.",
      { source: "string | Uint8Array" },
      "string",
      js`${toMappedText}(mapping, source, options)`,
    ),
    {
      ...exported(
        "mapRows",
        "Gives each row as an object. Leaving the loop early releases the source.",
        { source: "Source" },
        "AsyncIterable<OutputRows[Chosen]>",
        js`${toMappedRows}(mapping, source, options${maker && js`, rowMaker`})`,
        "Options<Chosen>",
      ),
      typeParameters: [{ name: "Chosen", constraint: "Group", default: literal(mainGroup(plan).name).text }],
    },
    exported(
      "mapStream",
      "Gives the output as a stream, such as for an HTTP body.",
      { source: "Source" },
      "ReadableStream<Uint8Array>",
      js`${toMappedStream}(mapping, source, options)`,
    ),
    exported(
      "createTransform",
      "For `pipeThrough()`, or Node's `pipeline()`.",
      {},
      "TransformStream<Uint8Array, Uint8Array>",
      js`${toTransform}(mapping, options)`,
    ),
  ];
  if (target === "node") {
    const parameters = { input: "string", output: "string | Partial<Record<Group, string>>" };
    const body = js`${toMappedFile}(program, ${ownLocation}, input, output, options)`;
    functions.push(
      exported(
        "mapFile",
        "Maps a file or URL to one file, or one for each group. They appear whole or not at all.",
        parameters,
        "Promise<Summary>",
        body,
      ),
    );
  }
  const byGroup = (wrap: (tuple: Code, name: string) => Code): Code => js`{
    ${plan.groups.map(({ name, columns }) => wrap(literal(columns.map((column) => column.name)), name))}
  }`;
  const columns = {
    value: byGroup((tuple, name) => js`${key(name)}: ${tuple},`),
    type: byGroup((tuple, name) => js`readonly ${key(name, true)}: readonly ${tuple};`),
  };
  const setup = join(
    [js`const mapping = [program, ${target === "node" ? nodeHost : isFast ? fastWebHost : webHost}] as const;`, maker],
    "\n",
  );
  return {
    types: typesOf(plan),
    columns,
    functions,
    setup,
    uses: join([...bodies, setup, CsvSource, RunOptions, target === "node" && Summary], "\n"),
  };
}
