import { kebabCase } from "../../base/show.js";
import { INPUT_HELP, OUTPUT_HELP } from "../../options/help.js";
import { INPUT_OPTIONS, type OptionKind, type OptionSpec, OUTPUT_OPTIONS } from "../../options/table.js";
import { DEFAULT_TIMEOUT_MS } from "../system/download.js";

export interface Flag {
  /** Without the dashes. */
  readonly name: string;
  readonly short?: string;
  /** Which part of a command it sets, and under what key. */
  readonly side: "run" | "input" | "output";
  readonly key: string;
  readonly kind: OptionKind | "repeated";
  readonly placeholder?: string;
  readonly default?: OptionSpec["default"] | undefined;
  readonly help: string;
}

export const runFlag = (key: string, kind: Flag["kind"], help: string, more: Partial<Flag> = {}): Flag => ({
  name: kebabCase(key),
  side: "run",
  key,
  kind,
  help,
  ...more,
});

/** A flag gives one entry of a map, so these are named in the singular. */
export const FLAG_NAMES: Readonly<Record<string, string>> = {
  aliases: "column",
  labels: "label",
  lookups: "lookup",
  params: "param",
};

const tableFlags = (side: "input" | "output", table: Record<string, OptionSpec>, help: Record<string, string>): Flag[] =>
  Object.entries(table).map(([key, spec]) => ({
    name: (side === "output" ? "out-" : "") + (FLAG_NAMES[key] ?? kebabCase(key)),
    side,
    key,
    ...spec,
    help: help[key]!,
  }));

export const allFlags = (): Flag[] => [
  runFlag("outputs", "repeated", "Write to this file. GROUP names a further output. It may be given several times", {
    name: "output",
    short: "o",
    placeholder: "[GROUP=]FILE",
  }),
  runFlag("group", "text", "The main output, which goes to standard output unless it has a file", {
    placeholder: "NAME",
    default: "default",
  }),
  runFlag("splitBy", "text", "Write a file for each value of this output column, which takes the place of {} in the file's name", {
    placeholder: "COLUMN",
  }),
  runFlag("splitRows", "integer", "Write files of this many rows, whose numbers take the place of {} in the file's name"),
  runFlag("rejects", "text", "Put bad rows in this file, and go on", { placeholder: "FILE" }),
  runFlag("maxRejects", "count", "Fail if more than this many rows are rejected"),
  runFlag("params", "labels", "Give a parameter its value. It may be given several times", {
    name: "param",
    placeholder: "NAME=VALUE",
  }),
  runFlag("lookups", "repeated", "Use this file as the table of that name. It may be given several times", {
    name: "lookup",
    placeholder: "NAME=FILE",
  }),
  runFlag("disableAsserts", "switch", "Turn required, assert and unique off"),
  runFlag("dryRun", "switch", "Map everything, but create no file"),
  runFlag("preview", "switch", "Show the first rows as a table, with a mark for each bad one, and write nothing"),
  runFlag("seed", "integer", "Make random repeatable"),
  runFlag("threads", "count", "Use this many threads, if the run can be shared. By default one, and up to 4 if it proves long"),
  runFlag("cut", "size", "Map nothing, but print parts of the input of about this size, one on each line"),
  runFlag("part", "text", "Map only this part, as --cut printed it. The parts' outputs join into a whole run's", {
    placeholder: "PART",
  }),
  runFlag("startIndex", "count", "The first row's index, for a file that you have cut yourself", { default: 0 }),
  runFlag("timeout", "count", "How long to wait for a server; 0 is for ever", {
    placeholder: "MS",
    default: DEFAULT_TIMEOUT_MS,
  }),
  runFlag("summary", "text", "Write the row counts as JSON", { placeholder: "FILE" }),
  runFlag("quiet", "switch", "Print errors only", { short: "q" }),
  runFlag("help", "switch", "Show this help", { short: "h" }),
  ...tableFlags("input", INPUT_OPTIONS, INPUT_HELP),
  ...tableFlags("output", OUTPUT_OPTIONS, OUTPUT_HELP),
];

const PLACEHOLDERS = {
  text: "TEXT",
  sheet: "NAME|N",
  pattern: "PATTERN",
  count: "N",
  level: "N",
  integer: "N",
  size: "SIZE",
  names: "A,B,…",
  aliases: "NAME=HEADER",
  labels: "NAME=TEXT",
  repeated: "TEXT",
  switch: "",
};

/** How a flag is typed: `-o, --output FILE`, `--no-header`. */
export const flagUsage = ({ name, short, kind, placeholder, default: fallback }: Flag): string => {
  const value = placeholder ?? (typeof kind === "string" ? PLACEHOLDERS[kind] : kind.join("|"));
  return `${short ? `-${short}, ` : ""}--${fallback === true ? "[no-]" : ""}${name}${value && ` ${value}`}`;
};
