import { lineFollower } from "../../compiler/bundle/in-memory.js";
import { checkMapping } from "../../compiler/front-end.js";
import { explanationOf } from "../../compiler/tools/explanation.js";
import { Tracing } from "../../compiler/tools/traced-plan.js";
import { DEFAULT_GROUP } from "../../runtime/contracts/columns.js";
import { badOption } from "../../runtime/faults/catalogue/options.js";
import { failure } from "../../runtime/faults/error.js";
import type { Warn } from "../../runtime/faults/fault.js";
import { type Command, parseArguments } from "../../runtime/node/command/arguments.js";
import { allFlags, type Flag, runFlag } from "../../runtime/node/command/flags.js";
import { flagsHelp } from "../../runtime/node/command/help.js";
import { emit } from "../../runtime/node/command/terminal.js";
import { reportFault } from "../../runtime/node/command/voice.js";
import { STANDARD_STREAM, STDOUT } from "../../runtime/node/system/standard-streams.js";
import { printDiagnostics } from "../print.js";

export const EXPLAIN_SUMMARY = "Show what a mapping does to one row, step by step";

interface ExplainCommand extends Command {
  readonly line?: number;
  readonly named?: readonly string[];
  readonly compat?: boolean;
}

const USAGE = "csvmap explain MAPPING [INPUT] --line N";
const EXAMPLES = "Examples:\n  csvmap explain m.yaml in.csv --line 3\n  csvmap explain m.yaml in.csv --line 3 --column price\n";
/** The flags of a run that bear on a row's values. */
const SHARED_FLAGS = ["group", "params", "lookups", "disableAsserts", "seed", "startIndex", "timeout", "quiet", "help"];

const explainFlags = (): Flag[] => [
  runFlag("line", "count", "The line on which the row begins, as errors give it"),
  runFlag("named", "repeated", "Show only this column and what it is made from. As NAME=HEADER, it gives an alias as for run", {
    name: "column",
    placeholder: "NAME",
  }),
  runFlag("compat", "switch", "Keep csv-mapper's ways"),
  ...allFlags().filter(({ side, key }) => (side === "run" ? SHARED_FLAGS.includes(key) : side === "input" && key !== "aliases")),
];

export async function explainCommand(argv: readonly string[]): Promise<number> {
  const { line, named = [], compat, ...command } = parseArguments<ExplainCommand>(argv, explainFlags());
  if (command.help) {
    emit(STDOUT, `Usage: ${USAGE} [options]\n\n${EXPLAIN_SUMMARY}.\n\n${flagsHelp(explainFlags())}\n${EXAMPLES}`);
    return 0;
  }
  const [mapping, input = STANDARD_STREAM, another] = command.inputs;
  if (mapping === undefined || another !== undefined || !line)
    throw failure(badOption(`explain needs a mapping, one input and a line from 1: ${USAGE}`));
  const { plan, files, reporter } = await checkMapping(mapping, { compat, timeout: command.timeout, runsAtOnce: true });
  printDiagnostics(reporter.diagnostics, command.quiet);
  if (!plan) return 1;

  const { group = DEFAULT_GROUP } = command;
  const aliases = named.flatMap((text) => (text.includes("=") ? [text.split(/=(.*)/s, 2)] : []));
  const reading = aliases.length > 0 ? { ...command.input, aliases: Object.fromEntries(aliases) } : command.input;
  const warn: Warn = (fault) => command.quiet || reportFault(fault);
  const tracing = new Tracing();
  const follow = await lineFollower(tracing.plan(plan, group), files);
  const story = await follow({ ...command, inputs: [input], input: reading }, line, warn);
  const stages = [plan, ...(plan.groups.find(({ name }) => name === group)?.stages ?? [])];
  const column = named.findLast((text) => !text.includes("="));
  emit(STDOUT, explanationOf({ story, line, points: tracing.points, stages, column }));
  if (story.failure) throw failure(story.failure);
  return 0;
}
