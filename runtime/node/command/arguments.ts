import { badOption, show } from "../../errors.js";
import { checkOption } from "../../options.js";
import type { InputOptions, OutputOptions } from "../../public-types.js";
import { nearest } from "../../suggest.js";
import type { Flag } from "./flags.js";

/** A parsed command line. The keys are those of the flags. */
export interface Command {
  readonly inputs: readonly string[];
  readonly input: InputOptions;
  readonly output: OutputOptions;
  readonly outputs?: readonly string[] | undefined;
  readonly group?: string | undefined;
  readonly rejects?: string;
  readonly maxRejects?: number;
  readonly lookups?: readonly string[];
  readonly disableAsserts?: boolean | undefined;
  readonly dryRun?: boolean | undefined;
  readonly preview?: boolean;
  readonly seed?: number;
  readonly threads?: number;
  readonly startIndex?: number;
  readonly timeout?: number | undefined;
  readonly summary?: string;
  readonly quiet?: boolean;
  readonly help?: boolean;
}

/** Names between commas. One that holds a comma is quoted, as in CSV. */
const splitNames = (text: string): string[] =>
  [...`${text},`.matchAll(/"((?:[^"]|"")*)",|([^,]*),/g)].map(([, quoted, bare]) => quoted?.replaceAll('""', '"') ?? bare!);

const toValue = ({ name, kind }: Flag, text: string): unknown => {
  const parsed =
    kind === "names"
      ? splitNames(text)
      : (kind === "count" || kind === "integer") && /^-?\d+$/.test(text)
        ? Number(text)
        : kind === "switch" && /^(true|false)$/.test(text)
          ? text === "true"
          : text;
  return checkOption(`--${name}`, kind === "repeated" ? "text" : kind, parsed);
};

const unknownFlag = (typed: string, flags: readonly Flag[]): Error => {
  const spellings = flags.flatMap(({ name, kind }) => (kind === "switch" ? [name, `no-${name}`] : name));
  const bare = typed.replace(/^-+/, "");
  const near =
    [bare, `out-${bare}`, bare.replace(/^output/, "out")].map((name) => nearest(name, spellings)[0]).find(Boolean) ??
    (bare.length > 2 ? spellings.find((name) => name.startsWith(bare)) : undefined);
  return badOption(`unknown option ${show(typed)}; ${near ? `did you mean --${near}?` : "see --help"}`);
};

export const parseArguments = <Parsed = Command>(argv: readonly string[], flags: readonly Flag[]): Parsed => {
  const inputs: string[] = [];
  const run: Record<string, unknown> = { inputs, input: {}, output: {} };
  for (let at = 0; at < argv.length; at++) {
    const argument = argv[at]!;
    if (argument === "--") {
      inputs.push(...argv.slice(at + 1));
      break;
    }
    const [, long, longValue, short, shortValue] = /^(?:--([^=]+)(?:=(.*))?|-([^-])=?(.+)?)$/s.exec(argument) ?? [];
    if (!long && !short) {
      inputs.push(argument);
      continue;
    }
    const attached = longValue ?? shortValue;
    const named = flags.find((flag) => (short ? flag.short === short : flag.name === long));
    const flag = named ?? flags.find(({ name, kind }) => kind === "switch" && attached === undefined && long === `no-${name}`);
    if (!flag) throw unknownFlag(argument.split("=")[0]!, flags);
    const text = attached ?? (flag.kind === "switch" ? String(flag === named) : argv[++at]);
    if (text === undefined || (attached === undefined && /^--[a-z]/.test(text))) throw badOption(`--${flag.name} needs a value`);
    const values = (run[flag.side] ?? run) as Record<string, unknown>;
    const value = toValue(flag, text);
    values[flag.key] = flag.kind === "repeated" ? [...((values[flag.key] as unknown[]) ?? []), value] : value;
  }
  return run as Parsed;
};
