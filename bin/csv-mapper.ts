// `csvmap run --compat` under the flags of the archived csv-mapper.

import { executePlan } from "../compiler/bundle/in-memory.js";
import { MAPPING_VOICE } from "../compiler/diagnostics/voices.js";
import { checkMapping } from "../compiler/front-end.js";
import { show } from "../runtime/base/show.js";
import { DEFAULT_GROUP } from "../runtime/contracts/columns.js";
import { badOption } from "../runtime/faults/catalogue/options.js";
import { failure } from "../runtime/faults/error.js";
import type { OptionName } from "../runtime/faults/fault.js";
import { setKeys, type Voice } from "../runtime/faults/wording.js";
import { parseArguments } from "../runtime/node/command/arguments.js";
import type { Flag } from "../runtime/node/command/flags.js";
import { flagsHelp } from "../runtime/node/command/help.js";
import { emit } from "../runtime/node/command/terminal.js";
import { FLAG_VOICE, reportFailure } from "../runtime/node/command/voice.js";
import { DEFAULT_ATTEMPTS, DEFAULT_TIMEOUT_MS } from "../runtime/node/system/download.js";
import { STANDARD_STREAM, STDOUT } from "../runtime/node/system/standard-streams.js";
import { publicName } from "../runtime/node/system/urls.js";
import { printDiagnostics } from "./print.js";

type OldFlags = { readonly inputs: readonly string[] } & Partial<
  Record<"mapping" | "inCsv" | "outCsv" | "csvDelimiter" | "inCsvDelimiter" | "outCsvDelimiter" | "csvQuote" | "group", string> &
    Record<"additionalOutCsv", readonly string[]> &
    Record<"timeout" | "attemptsOnConflict", number> &
    Record<"dryRun" | "disableAsserts" | "help", boolean>
>;

function flag(name: keyof OldFlags, kind: Flag["kind"], help: string, more: Partial<Flag> = {}): Flag {
  return { name, key: name, side: "run", kind, help, ...more };
}

const FLAGS = [
  flag("mapping", "text", "The mapping's path or URL", { short: "m", placeholder: "FILE" }),
  flag("inCsv", "text", "The input, if not standard input", { placeholder: "FILE" }),
  flag("outCsv", "text", "The main output, if not standard output", { placeholder: "FILE" }),
  flag("csvDelimiter", "text", "The delimiter of input and output", { default: "," }),
  flag("inCsvDelimiter", "text", "The input's delimiter"),
  flag("outCsvDelimiter", "text", "The output's delimiter"),
  flag("csvQuote", "text", "The quote of input and output", { default: '"' }),
  flag("group", "text", "The main output's column group", { placeholder: "NAME", default: DEFAULT_GROUP }),
  flag("additionalOutCsv", "repeated", "More outputs", { placeholder: "[GROUP:]FILE,…" }),
  flag("timeout", "count", "How long to wait for a server", { placeholder: "MS", default: DEFAULT_TIMEOUT_MS }),
  flag("attemptsOnConflict", "count", "Tries of a fetch that gets HTTP 409", { default: DEFAULT_ATTEMPTS }),
  flag("dryRun", "switch", "Map everything, create no file", { short: "d" }),
  flag("disableAsserts", "switch", "Turn required off"),
  flag("help", "switch", "Show this help", { short: "h" }),
];

const OLD_NAMES: { readonly [Name in OptionName]?: keyof OldFlags } = {
  "input.delimiter": "inCsvDelimiter",
  "output.delimiter": "outCsvDelimiter",
  "input.quote": "csvQuote",
  "output.quote": "csvQuote",
  group: "group",
  timeout: "timeout",
};

/** What the old flags cannot set, a key in the mapping can. */
const OLD_VOICE: Voice = {
  nameOf: (option) => (OLD_NAMES[option] ? `--${OLD_NAMES[option]}` : MAPPING_VOICE.nameOf(option)),
  instruct: (settings) =>
    settings.every(({ name }) => name.startsWith("--")) ? FLAG_VOICE.instruct(settings) : `${setKeys(settings)} in the mapping`,
};

/** The old parser also took a switch's value as a word of its own. */
function attachSwitchValues(argv: readonly string[]): string[] {
  const isSwitch = (word: string | undefined): boolean =>
    FLAGS.some(({ kind, name, short }) => kind === "switch" && (word === `--${name}` || word === `-${short}`));
  const isValue = (index: number): boolean => /^(true|false)$/.test(argv[index] ?? "") && isSwitch(argv[index - 1]);
  return argv.flatMap((word, index) => (isValue(index) ? [] : isValue(index + 1) ? `${word}=${argv[index + 1]}` : word));
}

async function main(argv: readonly string[]): Promise<number> {
  const old = parseArguments<OldFlags>(attachSwitchValues(argv), FLAGS);
  const {
    mapping,
    group = DEFAULT_GROUP,
    csvDelimiter,
    csvQuote: quote,
    timeout,
    attemptsOnConflict: attempts,
    dryRun,
    disableAsserts,
  } = old;
  if (old.help) {
    emit(
      STDOUT,
      `Usage: csv-mapper -m MAPPING [options]\n\nRuns csvmap under the flags and rules of csv-mapper.\n\n${flagsHelp(FLAGS)}\nExample:\n  csv-mapper -m m.yaml --inCsv in.csv --outCsv out.csv\n`,
    );
    return 0;
  }
  if (mapping === undefined) throw failure(badOption("-m, --mapping is required", "See --help."));
  if (old.inputs.length > 0)
    throw failure(badOption(`${show(publicName(old.inputs[0]!))} belongs to no option`, "The input is given with --inCsv."));

  const { plan, files, reporter } = await checkMapping(mapping, { compat: true, timeout, attempts });
  printDiagnostics(reporter.diagnostics);
  if (!plan) return 1;
  const groups = new Set(plan.steps.flatMap((step) => step.groups));
  const additional = (old.additionalOutCsv ?? [])
    .flatMap((list) => list.split(","))
    .map((item) => {
      const prefix = [...groups].find((name) => item.startsWith(`${name}:`));
      return prefix === undefined ? `${DEFAULT_GROUP}=${item}` : `${prefix}=${item.slice(prefix.length + 1)}`;
    });
  const input = { delimiter: old.inCsvDelimiter ?? csvDelimiter, quote };
  const output = { delimiter: old.outCsvDelimiter ?? csvDelimiter, quote };
  const outputs = [`${group}=${old.outCsv ?? STANDARD_STREAM}`, ...additional];
  return executePlan(
    plan,
    files,
    { inputs: old.inCsv === undefined ? [] : [old.inCsv], outputs, group, input, output, timeout, dryRun, disableAsserts },
    { attempts, ignoresEndings: true, voice: OLD_VOICE },
  );
}

// If Node runs out of work before the command ends, that must not pass for success.
process.exitCode = 1;
void main(process.argv.slice(2))
  .catch(reportFailure)
  .then((status) => {
    process.exitCode = Math.min(status, 1);
  });
