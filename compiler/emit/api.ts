import { type FunctionDeclarationStructure, type StatementStructures, StructureKind } from "ts-morph";
import { namesOf } from "../../runtime/base/names.js";
import { inputsOf } from "../../runtime/check/matches.js";
import { type Code, helpers, helperType, join, js, key, literal, variable } from "../code/code.js";
import type { GroupShape, Plan } from "../language/plan.js";
import {
  CellValue,
  CsvSource,
  ExpandedProgress,
  ExpandedSummary,
  needsOptions,
  ownOptions,
  RunOptions,
  typesOf,
} from "./api-types.js";
import { mainGroup } from "./row-types.js";

const { leanWebHost, webHost } = helpers("web/host", "leanWebHost", "webHost");
const { nodeHost } = helpers("node/system/host", "nodeHost");
const Mapping = helperType("api/mapping", "Mapping");
const WritingMapping = helperType("api/mapping", "WritingMapping");
const { threadsFrom } = helpers("node/threads/split", "threadsFrom");
const NodeMapping = helperType("node/files/map-file", "NodeMapping");
const { toMappedText } = helpers("api/text", "toMappedText");
const { toMappedRows } = helpers("api/rows", "toMappedRows");
const { toMappedStream, toTransform } = helpers("api/streams", "toMappedStream", "toTransform");
const { toCheckedRows } = helpers("api/check-rows", "toCheckedRows");
const { toInspection } = helpers("api/inspect", "toInspection");
const [CheckedRow, CheckOptions, Input, Inspection] = ["CheckedRow", "CheckOptions", "Input", "Inspection"].map((name) =>
  helperType("public-types", name),
);
const { toMappedFile } = helpers("node/files/map-file", "toMappedFile");
const [SplitOptions, Summary, Transform] = ["SplitOptions", "Summary", "Transform"].map((name) => helperType("public-types", name));

export type Platform = "node" | "web";

/** Past this, V8 keeps an object literal as a dictionary. */
const MOST_LITERAL_COLUMNS = 127;

/** A mapper's exports as ts-morph structures, from which both the module and its declarations are printed. */
export interface Api {
  readonly types: StatementStructures[];
  readonly columns: { readonly value: Code; readonly type: Code };
  readonly inputs: { readonly value: Code; readonly type: Code };
  readonly functions: FunctionDeclarationStructure[];
  readonly untypedFunctions: Code[];
  /** What the function bodies need before them. */
  readonly setup: Code;
  readonly uses: Code;
}

function rowLiteral({ columns, isOpen, nests }: GroupShape): Code | undefined {
  if (isOpen || nests || columns.length === 0 || columns.length > MOST_LITERAL_COLUMNS) return undefined;
  return js`rowLiteral: {
    names: ${literal(namesOf(columns))},
    make(cells) {
      let next = 0;
      return {
        ${columns.map((column) => js`${key(column.name)}: cells[next++],`)}
      };
    },
  },`;
}

/** One of a mapper's functions. Each also takes `options`. */
interface Exported {
  readonly name: string;
  readonly comment: string;
  readonly parameters: Readonly<Record<string, string>>;
  readonly returnType: Code;
  /** In place of `Options`. */
  readonly options?: Code;
  /** It maps no row, and so needs no parameters or tables. */
  readonly onlyReads?: boolean;
  readonly helper: Code;
  /** It needs the writer. */
  readonly writes?: boolean;
  /** Its types depend on the group that is chosen. */
  readonly isGeneric?: boolean;
}

const ON_EVERY_PLATFORM: readonly Exported[] = [
  {
    name: "mapText",
    comment: "Maps CSV text or records that are all in memory.",
    parameters: { source: "string | Uint8Array | ArrayBuffer | Records" },
    returnType: js`string`,
    helper: toMappedText,
    writes: true,
  },
  {
    name: "mapRows",
    comment: "Gives each row as an object. Leaving the loop early releases the source.",
    parameters: { source: "Source" },
    returnType: js`AsyncIterable<OutputRows[Chosen]>`,
    helper: toMappedRows,
    isGeneric: true,
  },
  {
    name: "mapStream",
    comment: "Gives the output as a stream, such as for an HTTP body.",
    parameters: { source: "Source" },
    returnType: js`ReadableStream<Uint8Array>`,
    helper: toMappedStream,
    writes: true,
  },
  {
    name: "createTransform",
    comment: "For `pipeThrough()`, or Node's `pipeline()`.",
    parameters: {},
    returnType: js`Transform`,
    helper: toTransform,
    writes: true,
  },
  {
    name: "inspect",
    comment: "Reads only the start of a file, and tells which of its headers are the mapping's inputs.",
    parameters: { source: "Source" },
    returnType: js`Promise<${Inspection}<InputName>>`,
    options: js`Partial<Options>`,
    onlyReads: true,
    helper: toInspection,
  },
  {
    name: "checkRows",
    comment: "Gives each row as an object, or else all of its problems, in the file's order.",
    parameters: { source: "Source" },
    returnType: js`AsyncIterable<${CheckedRow}<OutputRows[Chosen]>>`,
    options: js`Omit<Options<Chosen>, "onReject"> & ${CheckOptions}`,
    helper: toCheckedRows,
    isGeneric: true,
  },
];

const MAP_FILE: Exported = {
  name: "mapFile",
  comment: "Maps a file, a URL or records to one file, or one for each group. They appear whole or not at all.",
  parameters: { input: "string | Records | AsyncRecords", output: "string | Partial<Record<Group, string>>" },
  returnType: js`Promise<Summary>`,
  options: js`Options & ${SplitOptions}`,
  helper: toMappedFile,
  writes: true,
};

const exportedOn = (platform: Platform): readonly Exported[] =>
  platform === "node" ? [...ON_EVERY_PLATFORM, MAP_FILE] : ON_EVERY_PLATFORM;

/** All that a mapper exports but for its types. */
export function exportedNames(platform: Platform): string[] {
  return ["columns", "inputs", ...namesOf(exportedOn(platform))];
}

const argumentsOf = ({ parameters }: Exported): Code => join([...Object.keys(parameters), "options"].map(variable), ", ");
const bodyOf = (exported: Exported): Code =>
  js`return ${exported.helper}(${variable(exported.writes ? "mapping" : "rowMapping")}, ${argumentsOf(exported)});`;

function toFunction(exported: Exported, plan: Plan): FunctionDeclarationStructure {
  const { name, comment, parameters, returnType, isGeneric, onlyReads } = exported;
  const options = exported.options ?? js`Options${isGeneric && js`<Chosen>`}`;
  return {
    kind: StructureKind.Function,
    name,
    isExported: true,
    docs: [comment],
    typeParameters: isGeneric ? [{ name: "Chosen", constraint: "Group", default: literal(mainGroup(plan).name).text }] : [],
    parameters: [
      ...Object.entries(parameters).map(([parameter, type]) => ({ name: parameter, type })),
      { name: "options", type: options.text, hasQuestionToken: onlyReads === true || !needsOptions(plan) },
    ],
    returnType: returnType.text,
    statements: [bodyOf(exported).text],
  };
}

/** `ownFile` is an expression for what the module knows of its file, from which threads start. */
export function describeApi(plan: Plan, target: Platform, ownFile?: Code): Api {
  const exported = exportedOn(target);
  const byGroup = (wrap: (tuple: Code, name: string) => Code): Code => js`{
    ${plan.groups.map(({ name, columns }) => wrap(literal(columns.map((column) => column.name)), name))}
  }`;
  const columns = {
    value: byGroup((tuple, name) => js`${key(name)}: ${tuple},`),
    type: byGroup((tuple, name) => js`readonly ${key(name, true)}: readonly ${tuple};`),
  };
  const inputs = {
    value: js`[
      ${inputsOf(plan.groupColumns, plan.input).map((input) => js`${literal(input)},`)}
    ]`,
    type: js`readonly ${Input}<InputName>[]`,
  };
  const host = target === "node" ? nodeHost : plan.isLean ? leanWebHost : webHost;
  const setup = js`const rowMapping: ${Mapping} = {
    program: rowProgram,
    host: ${host},
    ${rowLiteral(mainGroup(plan))}
  };

  const mapping: ${target === "node" ? NodeMapping : WritingMapping} = ${literal({ program: js`program`, host, ownFile, threadsFrom: ownFile && threadsFrom })};`;
  const countTypes = plan.addsRows ? [ExpandedSummary, ExpandedProgress] : [target === "node" && Summary];
  return {
    types: typesOf(plan),
    columns,
    inputs,
    functions: exported.map((some) => toFunction(some, plan)),
    untypedFunctions: exported.map((some) => js`export function ${variable(some.name)}(${argumentsOf(some)}) { ${bodyOf(some)} }`),
    setup,
    uses: join(
      [
        ...exported.flatMap(({ helper, options, returnType }) => [helper, options, returnType]),
        inputs.type,
        setup,
        CsvSource,
        CellValue,
        RunOptions,
        Transform,
        ownOptions(plan),
        ...countTypes,
      ],
      "\n",
    ),
  };
}
