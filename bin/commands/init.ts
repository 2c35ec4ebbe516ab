import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { streamMapper } from "../../compiler/bundle/in-memory.js";
import { type DraftRequest, draftMapping, type Wanted } from "../../compiler/draft/draft.js";
import { openSample, type SampleSource } from "../../compiler/draft/sample-source.js";
import { surveySample } from "../../compiler/draft/survey.js";
import { checkMapping, lazyTypeProjects } from "../../compiler/front-end.js";
import { readSample } from "../../compiler/load/sample.js";
import { PACKAGE_ROOT } from "../../compiler/package-root.js";
import type { Diagnostic } from "../../compiler/public-types.js";
import { distinctNames } from "../../runtime/base/names.js";
import { counted } from "../../runtime/base/show.js";
import { wrongFlagValue } from "../../runtime/faults/catalogue/command.js";
import { badOption, overwritesInput } from "../../runtime/faults/catalogue/options.js";
import { unwritable } from "../../runtime/faults/catalogue/system.js";
import { failure } from "../../runtime/faults/error.js";
import type { Advice, Warn } from "../../runtime/faults/fault.js";
import { type Command, parseArguments } from "../../runtime/node/command/arguments.js";
import { allFlags, type Flag, runFlag } from "../../runtime/node/command/flags.js";
import { flagsHelp } from "../../runtime/node/command/help.js";
import { emit, report } from "../../runtime/node/command/terminal.js";
import { reportFault } from "../../runtime/node/command/voice.js";
import { cannotWrite } from "../../runtime/node/system/destination.js";
import { identityOf } from "../../runtime/node/system/file-identity.js";
import { STDOUT } from "../../runtime/node/system/standard-streams.js";
import { isUrl } from "../../runtime/node/system/urls.js";
import { printDiagnostics, say } from "../print.js";

export const INIT_SUMMARY = "Draft a mapping from a sample file";

interface InitCommand extends Pick<Command, "inputs" | "input" | "help"> {
  readonly like?: string;
  readonly draft?: string;
  readonly force?: boolean;
}

const SCHEMA = join("schema", "mapping.schema.json");
const HELP = `Usage: csvmap init SAMPLE [options]\n\n${INIT_SUMMARY}.\nSAMPLE is a CSV file as you get it. What it takes to read it goes into the draft.\n\n`;
const EXAMPLES = `Examples:
  csvmap init supplier.csv -o m.yaml
  csvmap init supplier.csv --like shop.csv -o m.yaml
  csvmap init supplier.csv --like src/shop.ts#Product -o m.yaml
`;

function initFlags(): Flag[] {
  return [
    runFlag("like", "text", "What the output is to be like: a CSV file with its columns, or FILE#Type", { placeholder: "TARGET" }),
    runFlag("draft", "text", "Where to write the draft, if not to standard output", {
      name: "output",
      short: "o",
      placeholder: "MAPPING",
    }),
    runFlag("force", "switch", "Overwrite that file if it exists"),
    ...allFlags().filter(({ side, key }) => side === "input" || key === "help"),
  ];
}

/** The installed schema, by way of node_modules if the mapping's project has it there. */
function schemaPath(folder: string, above = folder): string {
  const installed = join(above, "node_modules", "csvmap", SCHEMA);
  if (!existsSync(installed) && dirname(above) !== above) return schemaPath(folder, dirname(above));
  return relative(folder, existsSync(installed) ? installed : join(PACKAGE_ROOT, SCHEMA)).replaceAll("\\", "/");
}

async function targetOfType(like: string): Promise<Wanted[]> {
  const { findType, parseTypeName } = await import("../../compiler/typecheck/named-type.js");
  const name = parseTypeName(like);
  if (!name) throw failure(wrongFlagValue("like", "a CSV file, or FILE#Type", like));
  const found = findType(name, await lazyTypeProjects()());
  if ("cause" in found) throw new Error([found.cause, found.hint ?? []].flat().join("; "));
  const fields = (await import("../../compiler/typecheck/fields.js")).fieldsOf(found.type, found.at);
  if (fields.length === 0) throw new Error(`${name.type} has no fields, so it names no column`);
  return fields.map((field) => ({ name: field.path, label: field.path, field }));
}

async function readTarget(like: string | undefined): Promise<Pick<DraftRequest, "wanted" | "outDelimiter">> {
  if (like === undefined) return { wanted: undefined, outDelimiter: undefined };
  if (/\.[cm]?tsx?(#|$)/.test(like) && !isUrl(like)) return { wanted: await targetOfType(like), outDelimiter: undefined };
  // The reading flags are the sample's, so they are no advice for this file.
  const warn: Warn = (fault) => reportFault(fault.withoutOptionAdvice());
  const { header } = await readSample(like, { input: {}, expected: { needed: [] }, rows: 0, rules: {}, warn });
  const wanted = distinctNames(header.names).map((name, position) => ({ name, label: header.names[position]! }));
  return { wanted, outDelimiter: header.dialect?.delimiter };
}

/** Maps all of the sample, and returns the draft's diagnostics. A fault in the run is thrown. */
async function tryDraft(text: string, path: string, source: SampleSource): Promise<{ works: boolean; diagnostics: Diagnostic[] }> {
  const { plan, files, reporter } = await checkMapping(path, { text });
  if (plan) await (await streamMapper({ ...plan, hasWorkbooks: true }, files))(source.chunks()).pipeTo(new WritableStream());
  return { works: plan !== undefined, diagnostics: reporter.diagnostics };
}

function save(text: string, path: string, force: boolean | undefined): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: force ? "w" : "wx" });
  } catch (error) {
    throw cannotWrite(error, path);
  }
}

function refuseToOverwrite({ inputs, like = "", draft, force }: InitCommand): void {
  if (draft === undefined || !existsSync(draft)) return;
  const overwrite: Advice = { set: { force: true }, purpose: "to overwrite it" };
  if (!force) throw failure(unwritable("it already exists", "Choose another name.", overwrite), { input: draft });
  const identity = identityOf(draft);
  const source = [...inputs, like.replace(/#.*/, "")].find((path) => identity && identityOf(path) === identity);
  if (source) throw failure(overwritesInput("output", source));
}

/** It takes a mapper's reading flags, so it takes that mapper's parser too. */
export async function initCommand(argv: readonly string[]): Promise<number> {
  const command = parseArguments<InitCommand>(argv, initFlags());
  const { inputs, draft, force } = command;
  if (command.help) {
    emit(STDOUT, `${HELP}${flagsHelp(initFlags())}\n${EXAMPLES}`);
    return 0;
  }
  if (inputs.length !== 1) throw failure(badOption("init needs one sample: csvmap init SAMPLE"));
  refuseToOverwrite(command);

  const source = await openSample(inputs[0]!);
  const survey = await surveySample(source, command.input);
  for (const warning of survey.warnings) reportFault(warning);
  const path = draft ?? "draft.yaml";
  const schema = schemaPath(resolve(dirname(path)));
  const text = draftMapping({ survey, ...(await readTarget(command.like)), schema, sampleName: basename(source.name) });
  const { works, diagnostics } = await tryDraft(text, path, source);
  if (!works) {
    printDiagnostics(diagnostics, true);
    throw new Error("no draft was written, as it would not pass the check");
  }

  if (draft === undefined) emit(STDOUT, text);
  else {
    save(text, draft, force);
    say(`wrote ${draft}; try it with: csvmap run ${draft} ${source.name} --preview`);
  }
  if (survey.input.header === false && command.input.header === undefined)
    report("note", undefined, "the sample seems to have no header. Use --header if it has one.");
  const todos = diagnostics.filter(({ code }) => code === "todo-left").length;
  if (todos > 0) report("note", undefined, `${counted(todos, "line")} marked TODO, for you to settle`);
  return 0;
}
