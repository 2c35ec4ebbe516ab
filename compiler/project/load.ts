import { readFileSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { Ajv, type ErrorObject } from "ajv";
import { type Document, isMap, isNode, isScalar, parseDocument } from "yaml";
import { messageOf, show } from "../../runtime/base/show.js";
import { didYouMean } from "../../runtime/base/suggest.js";
import { systemCause } from "../../runtime/node/system/builtins.js";
import { isUrl } from "../../runtime/node/system/urls.js";
import { type MapperSpec, PROJECT_SCHEMA, type ProjectSpec } from "../../schema/project.js";
import { Reporter, type Span, TOP } from "../diagnostics/reporter.js";
import { entryFor, isGlob, matchesOf, NAME } from "./globs.js";

/** An entry for one mapping, with its paths as seen from the working directory. */
export interface ProjectMapper extends MapperSpec {
  readonly span: Span;
}

export interface Project {
  readonly reporter: Reporter;
  /** The entries that have no mistake. */
  readonly mappers: readonly ProjectMapper[];
  readonly runtime?: string | undefined;
  /** Whether a glob would now give other files than it did. */
  readonly hasOtherMatches?: (() => boolean) | undefined;
}

const EXAMPLE = "a project file is like: mappers: [{ mapping: feed.yaml, output: src/feed.ts }]";
const TYPE_NAMES: Readonly<Record<string, string>> = {
  object: "a map",
  array: "a list",
  integer: "a whole number",
  string: "text",
  boolean: "true or false",
};

function spanOfNode(node: unknown): Span {
  return isNode(node) && node.range ? { start: node.range[0], end: node.range[1] } : TOP;
}

function complaint({ keyword, params, parentSchema }: ErrorObject, name: string): { cause: string; hint?: string | undefined } {
  if (keyword === "additionalProperties") {
    const keys = Object.keys(parentSchema!["properties"]);
    const key: string = params["additionalProperty"];
    return { cause: `${name} has no key ${show(key)}`, hint: didYouMean(key, keys) ?? `its keys are ${keys.join(", ")}` };
  }
  if (keyword === "required") return { cause: `${name} needs the key ${params["missingProperty"]}`, hint: EXAMPLE };
  if (keyword === "enum") return { cause: `${name} must be one of ${params["allowedValues"].join(", ")}` };
  if (keyword === "type") return { cause: `${name} must be ${TYPE_NAMES[params["type"]]}` };
  return { cause: keyword === "minimum" ? `${name} cannot be negative` : `${name} cannot be empty` };
}

function reportShape(error: ErrorObject, document: Document, reporter: Reporter): void {
  const path = error.instancePath.split("/").slice(1);
  const name = path.length === 2 ? "this entry" : (path.at(-1) ?? "the project file");
  const node = document.getIn(path, true);
  const unknown = isMap(node) && node.items.find(({ key }) => isScalar(key) && key.value === error.params["additionalProperty"]);
  const { cause, hint } = complaint(error, name);
  reporter.report(
    "bad-project",
    spanOfNode(unknown ? unknown.key : (node ?? document.getIn(path.slice(0, 2), true))),
    { cause },
    { hint },
  );
}

function readProjectFile(path: string): { text: string; reporter: Reporter } | { text: undefined; reporter: Reporter } {
  try {
    const text = readFileSync(path, "utf8")
      .replace(/^\ufeff/, "")
      .replaceAll("\r\n", "\n");
    return { text, reporter: new Reporter(path, text) };
  } catch (error) {
    const reporter = new Reporter(path, "");
    const hint = `name another with --config, or write one: ${EXAMPLE}`;
    reporter.report("bad-project", TOP, { cause: `the project file cannot be read: ${systemCause(error)}` }, { hint });
    return { text: undefined, reporter };
  }
}

function toData(document: Document, reporter: Reporter): { data: unknown } | undefined {
  const [error] = document.errors;
  try {
    if (!error) return { data: document.toJS() };
    reporter.report("bad-project", { start: error.pos[0], end: error.pos[1] }, { cause: error.message });
  } catch (thrown) {
    // An alias without an anchor, or too many aliases.
    reporter.report("bad-project", TOP, { cause: messageOf(thrown) });
  }
  return undefined;
}

/** Whether a glob's matches can each have a mapper. If not, that is reported. */
function checkMatches({ mapping, output }: MapperSpec, matches: readonly string[], span: Span, reporter: Reporter): boolean {
  if (matches.length === 0) {
    const hint = "a path or glob is relative to the project file, and has / between its folders";
    reporter.report("bad-project", span, { cause: `no mapping matches ${show(mapping)}` }, { hint });
  } else if (matches.length > 1 && !output.includes(NAME)) {
    const hint = `put ${NAME} in the output, as in "src/${NAME}.ts"`;
    reporter.report(
      "bad-project",
      span,
      { cause: `${matches.length} mappings match ${show(mapping)}, and would have one output` },
      { hint },
    );
  } else return true;
  return false;
}

export function loadProject(path: string): Project {
  const { text, reporter } = readProjectFile(path);
  if (text === undefined) return { reporter, mappers: [] };
  const document = parseDocument(text, { prettyErrors: false, merge: true });
  const parsed = toData(document, reporter);
  if (!parsed) return { reporter, mappers: [] };
  const validate = new Ajv({ allErrors: true, verbose: true }).compile(PROJECT_SCHEMA);
  validate(parsed.data);
  const errors = validate.errors ?? [];
  for (const error of errors) reportShape(error, document, reporter);

  const { mappers, runtime } = Object(parsed.data) as Partial<ProjectSpec>;
  const beside = (named: string): string => (isUrl(named) || isAbsolute(named) ? named : join(dirname(path), named));
  const isSound = (index: number): boolean => !errors.some(({ instancePath }) => instancePath.split("/")[2] === String(index));
  const spanOf = (index: number): Span => spanOfNode(document.getIn(["mappers", index], true));
  const place = (entry: MapperSpec, index: number): ProjectMapper => ({
    ...entry,
    mapping: beside(entry.mapping),
    output: beside(entry.output),
    ...(entry.sample && { sample: beside(entry.sample) }),
    ...(entry.expect && { expect: beside(entry.expect) }),
    span: spanOf(index),
  });
  const globs = new Map<string, readonly string[]>();
  const expand = (entry: MapperSpec, index: number): ProjectMapper[] => {
    const { mapping } = entry;
    if (isGlob(mapping, path)) globs.set(mapping, matchesOf(mapping, path));
    const matches = globs.get(mapping) ?? [mapping];
    if (!checkMatches(entry, matches, spanOf(index), reporter)) return [];
    return matches.map((match) => place(entryFor(match, entry), index));
  };
  return {
    reporter,
    mappers: Array.isArray(mappers) ? mappers.flatMap((entry, index) => (isSound(index) ? expand(entry, index) : [])) : [],
    runtime: typeof runtime === "string" ? beside(runtime) : undefined,
    hasOtherMatches: () => [...globs].some(([glob, matches]) => matchesOf(glob, path).join() !== matches.join()),
  };
}
