import { nearest } from "../../base/suggest.js";
import { flagNeedsValue, unknownFlag, wrongFlagValue } from "../../faults/catalogue/command.js";
import { failure } from "../../faults/error.js";
import { formOf } from "../../options/kinds.js";
import type { InputOptions, OutputOptions, SplitOptions } from "../../public-types.js";
import type { Flag } from "./flags.js";

/** A parsed command line. The keys are those of the flags. */
export interface Command extends SplitOptions {
  readonly inputs: readonly string[];
  readonly input: InputOptions;
  readonly output: OutputOptions;
  readonly outputs?: readonly string[] | undefined;
  readonly group?: string | undefined;
  readonly rejects?: string;
  readonly maxRejects?: number;
  readonly lookups?: readonly string[];
  readonly params?: Readonly<Record<string, string>>;
  readonly disableAsserts?: boolean | undefined;
  readonly dryRun?: boolean | undefined;
  readonly preview?: boolean;
  readonly seed?: number;
  readonly threads?: number;
  readonly cut?: string;
  readonly part?: string;
  readonly startIndex?: number;
  readonly timeout?: number | undefined;
  readonly summary?: string;
  readonly quiet?: boolean;
  readonly help?: boolean;
}

/** Names between commas. One that holds a comma is quoted, as in CSV. */
const splitNames = (text: string): string[] =>
  [...`${text},`.matchAll(/"((?:[^"]|"")*)",|([^,]*),/g)].map(([, quoted, bare]) => quoted?.replaceAll('""', '"') ?? bare!);

function parseValue(kind: Flag["kind"], text: string): unknown {
  if (kind === "aliases" || kind === "labels") return { [text.slice(0, text.indexOf("="))]: text.slice(text.indexOf("=") + 1) };
  if (kind === "names") return splitNames(text);
  if ((kind === "count" || kind === "integer" || kind === "level") && /^-?\d+$/.test(text)) return Number(text);
  if (kind === "switch" && /^(true|false)$/.test(text)) return text === "true";
  return text;
}

function checkedValue({ name, kind }: Flag, text: string): unknown {
  if ((kind === "aliases" || kind === "labels") && !text.includes("=")) throw failure(wrongFlagValue(name, "NAME=TEXT", text));
  const value = parseValue(kind, text);
  const { wanted, holds } = formOf(kind === "repeated" ? "text" : kind);
  if (!holds(value)) throw failure(wrongFlagValue(name, wanted, text));
  return value;
}

function nearestFlag(typed: string, flags: readonly Flag[]): string | undefined {
  const spellings = flags.flatMap(({ name, kind }) => (kind === "switch" ? [name, `no-${name}`] : name));
  const bare = typed.replace(/^-+/, "");
  const [near] = [bare, `out-${bare}`, bare.replace(/^output/, "out")].flatMap((name) => nearest(name, spellings));
  return near ?? (bare.length > 2 ? spellings.find((name) => name.startsWith(bare)) : undefined);
}

/** The flag that an argument names, and its value if that is part of the argument. Nothing if the argument is no flag. */
function readFlag(argument: string, flags: readonly Flag[]): { flag: Flag; text: string | undefined } | undefined {
  const [, long, longValue, short, shortValue] = /^(?:--([^=]+)(?:=([\s\S]*))?|-([^-])=?([\s\S]+)?)$/.exec(argument) ?? [];
  if (!long && !short) return undefined;
  const attached = longValue ?? shortValue;
  const flag = flags.find((some) => (short ? some.short === short : some.name === long));
  if (flag) return { flag, text: attached ?? (flag.kind === "switch" ? "true" : undefined) };
  const negated = flags.find(({ name, kind }) => kind === "switch" && long === `no-${name}`);
  if (negated && attached === undefined) return { flag: negated, text: "false" };
  const typed = argument.split("=")[0]!;
  throw failure(unknownFlag(typed, nearestFlag(typed, flags)));
}

export const parseArguments = <Parsed = Command>(argv: readonly string[], flags: readonly Flag[]): Parsed => {
  const inputs: string[] = [];
  const sides: Record<Flag["side"], Record<string, unknown>> = { run: {}, input: {}, output: {} };
  for (let at = 0; at < argv.length; at++) {
    const argument = argv[at]!;
    if (argument === "--") {
      inputs.push(...argv.slice(at + 1));
      break;
    }
    const found = readFlag(argument, flags);
    if (!found) {
      inputs.push(argument);
      continue;
    }
    const { flag } = found;
    const text = found.text ?? argv[++at];
    if (text === undefined || (found.text === undefined && /^--[a-z]/.test(text))) throw failure(flagNeedsValue(flag.name));
    const values = sides[flag.side];
    const value = checkedValue(flag, text);
    if (flag.kind === "repeated") values[flag.key] = [...((values[flag.key] as unknown[]) ?? []), value];
    else if (flag.kind === "aliases" || flag.kind === "labels")
      values[flag.key] = { ...(values[flag.key] as object), ...(value as object) };
    else values[flag.key] = value;
  }
  return { ...sides.run, inputs, input: sides.input, output: sides.output } as Parsed;
};
