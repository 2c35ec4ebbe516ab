import { choice, flag, integer, type JsonSchema, list, object, optional, type Shape, shape, type TypeOf } from "./shape.js";

/** What `csvmap compile` can be told, in the words of both its help and the project file's schema. */
export const COMPILE_HELP = {
  output: "The file to write, ending in .js, .mjs, .cjs, .ts or .html",
  expect: "Prove that the output rows fit this TypeScript type",
  sample: "Take input.columns from this file's header",
  compat: "Keep csv-mapper's ways",
  timeout: "How long to wait for a server, in milliseconds",
  target: "Where the mapper will run; by default, node",
  format: "The kind of module; by default, the one that Node would assume there",
  importExtension: "How a .ts mapper's imports end; by default, js",
  workbooks: "Read and write Excel workbooks too",
  library: "Leave the command out, so that a bundler can drop what is not imported",
  lean: "Read only UTF-8 with the mapping's own delimiter, for a smaller mapper",
  fast: "Has no effect: every mapper has the fast paths",
  force: "Overwrite files that csvmap did not write",
  strict: "Fail on warnings too",
} as const;

export const TARGETS = ["node", "web"] as const;
export const MODULE_FORMATS = ["esm", "cjs"] as const;
export const IMPORT_EXTENSIONS = ["js", "ts", "none"] as const;

const path = (description: string): Shape<string> => shape({ description, type: "string", minLength: 1 });

const mapper = object("A mapping, and the mapper to make of it.", {
  mapping: path("The mapping's path or http(s) URL, or a glob such as feeds/*.yaml."),
  output: path(`${COMPILE_HELP.output}. Here and in sample and expect, [name] is the mapping's name.`),
  expect: optional(path(`${COMPILE_HELP.expect}, given as FILE#Type.`)),
  sample: optional(path(`${COMPILE_HELP.sample}.`)),
  compat: optional(flag(`${COMPILE_HELP.compat}.`)),
  timeout: optional(integer(`${COMPILE_HELP.timeout}.`, 0)),
  target: optional(choice(`${COMPILE_HELP.target}.`, TARGETS)),
  format: optional(choice(`${COMPILE_HELP.format}.`, MODULE_FORMATS)),
  importExtension: optional(choice(`${COMPILE_HELP.importExtension}.`, IMPORT_EXTENSIONS)),
  workbooks: optional(flag(`${COMPILE_HELP.workbooks}.`)),
  library: optional(flag(`${COMPILE_HELP.library}.`)),
  lean: optional(flag(`${COMPILE_HELP.lean}.`)),
  fast: optional(flag(`${COMPILE_HELP.fast}.`)),
  force: optional(flag(`${COMPILE_HELP.force}.`)),
  strict: optional(flag(`${COMPILE_HELP.strict}.`)),
});

const project = object("The mappers that csvmap build makes. Paths are relative to this file.", {
  mappers: list("One entry for each mapper, or for each glob.", mapper, 1),
  runtime: optional(path("One runtime folder for all .ts mappers. Without it, each of their folders gets a csvmap.runtime.")),
});

export type ProjectSpec = TypeOf<typeof project>;
export type MapperSpec = TypeOf<typeof mapper>;

export const PROJECT_SCHEMA: JsonSchema & { $schema: string; title: string } = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "csvmap project",
  ...project.json,
  patternProperties: { "^(x-|\\$schema$)": { description: "Ignored. A key that starts with x- can hold anchors." } },
};
