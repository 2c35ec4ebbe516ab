import { executePlan } from "../../compiler/bundle/in-memory.js";
import { checkMapping } from "../../compiler/front-end.js";
import { badOption } from "../../runtime/faults/catalogue/options.js";
import { failure } from "../../runtime/faults/error.js";
import { type Command, parseArguments } from "../../runtime/node/command/arguments.js";
import { allFlags, runFlag } from "../../runtime/node/command/flags.js";
import { examplesHelp, flagsHelp } from "../../runtime/node/command/help.js";
import { emit } from "../../runtime/node/command/terminal.js";
import { STDOUT } from "../../runtime/node/system/standard-streams.js";
import { printDiagnostics } from "../print.js";

export const RUN_SUMMARY = "Compile a mapping in memory, and map files with it";

/** It takes a compiled mapper's flags, so it takes that mapper's parser too. */
export async function runCommand(argv: readonly string[]): Promise<number> {
  const flags = [runFlag("compat", "switch", "Keep csv-mapper's ways"), ...allFlags()];
  const { compat, ...command } = parseArguments<Command & { compat?: boolean }>(argv, flags);
  if (command.help) {
    const about = "MAPPING and each INPUT are files or http(s) URLs. With no INPUT, or -, standard input is read.";
    emit(
      STDOUT,
      `Usage: csvmap run MAPPING [INPUT...] [options]\n\n${RUN_SUMMARY}.\n${about}\n\n${flagsHelp(flags)}\n${examplesHelp("csvmap run m.yaml")}`,
    );
    return 0;
  }
  const [mapping, ...inputs] = command.inputs;
  if (mapping === undefined) throw failure(badOption("run needs a mapping: csvmap run MAPPING [INPUT...]"));
  const { plan, files, reporter } = await checkMapping(mapping, { compat, timeout: command.timeout, runsAtOnce: true });
  printDiagnostics(reporter.diagnostics, command.quiet);
  return plan ? executePlan(plan, files, { ...command, inputs }, {}) : 1;
}
