import { type Flag, flagUsage } from "./flags.js";

const USAGE_WIDTH = 30;

/** What a mapper's help tells of its mapping, as lines that are safe to print. */
export interface About {
  readonly description: string;
  readonly facts: string;
}

const HEADINGS = { run: "Options", input: "Reading", output: "Writing" };

function flagLine(flag: Flag): string {
  const usage = flagUsage(flag);
  const label = usage.length < USAGE_WIDTH ? usage.padEnd(USAGE_WIDTH) : `${usage}\n${" ".repeat(USAGE_WIDTH + 2)}`;
  const fallback = flag.default === undefined || flag.kind === "switch" ? "" : ` (default: ${flag.default})`;
  return `  ${label}${flag.help}${fallback}\n`;
}

export function flagsHelp(flags: readonly Flag[]): string {
  const sections = Object.entries(HEADINGS).flatMap(([side, heading]) => {
    const lines = flags.filter((flag) => flag.side === side).map(flagLine);
    return lines.length > 0 ? `${heading}:\n${lines.join("")}` : [];
  });
  return sections.join("\n");
}

export const examplesHelp = (command: string): string => `Examples:
  ${command} in.csv -o out.csv
  ${command} in.csv --preview
  ${command} in.csv -o out.csv --rejects bad.csv
  cat in.csv | ${command} --out-format ndjson

Exit status: 0 done, 1 the mapping or the data is at fault, 2 the command line is.
`;

export const mapperHelp = ({ description, facts }: About, command: string, flags: readonly Flag[]): string =>
  `${description}Usage: ${command} [INPUT...] [options]

An INPUT is a file or an http(s) URL. With none, or -, standard input is read.

${facts}
${flagsHelp(flags)}
${examplesHelp(command)}`;
