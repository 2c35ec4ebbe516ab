import { columnsRead } from "../../bind/needs.js";
import type { Program } from "../../program.js";
import { type Flag, flagUsage } from "./flags.js";
import { printable } from "./terminal.js";

const USAGE_WIDTH = 30;
const HEADINGS = { run: "Options", input: "Reading", output: "Writing" };

export function flagsHelp(flags: readonly Flag[]): string {
  const line = (flag: Flag): string => {
    const usage = flagUsage(flag);
    const fallback = flag.default === undefined || flag.kind === "switch" ? "" : ` (default: ${flag.default})`;
    return `  ${usage.length < USAGE_WIDTH ? usage.padEnd(USAGE_WIDTH) : `${usage}\n${" ".repeat(USAGE_WIDTH + 2)}`}${flag.help}${fallback}\n`;
  };
  const sections = Object.entries(HEADINGS).map(([side, heading]) => [
    heading,
    flags
      .filter((flag) => flag.side === side)
      .map(line)
      .join(""),
  ]);
  return sections.flatMap(([heading, lines]) => (lines ? `${heading}:\n${lines}` : [])).join("\n");
}

export function examplesHelp(command: string): string {
  return `Examples:
  ${command} in.csv -o out.csv
  ${command} in.csv --preview
  ${command} in.csv -o out.csv --rejects bad.csv
  cat in.csv | ${command} --out-format ndjson

Exit status: 0 done, 1 the mapping or the data is at fault, 2 the command line is.
`;
}

export function mapperHelp(program: Program, command: string, flags: readonly Flag[]): string {
  const { groups } = program;
  const [required, optional] = columnsRead(program, groups);
  const declared = program.input?.columns;
  const facts = {
    "Columns needed": declared ?? required,
    "Columns used if there": declared ? [] : optional,
    Groups: groups,
    Lookups: program.lookups ?? [],
  };
  const about = Object.entries(facts).flatMap(([label, names]) => (names.length > 0 ? `${label}: ${names.join(", ")}\n` : []));
  return printable(`${program.description ? `${program.description.trim()}\n\n` : ""}Usage: ${command} [INPUT...] [options]

An INPUT is a file or an http(s) URL. With none, or -, standard input is read.

${about.join("")}
${flagsHelp(flags)}
${examplesHelp(command)}`);
}
