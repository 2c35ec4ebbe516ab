import { namesOf } from "../../runtime/base/names.js";
import { show, showList } from "../../runtime/base/show.js";
import { didYouMean } from "../../runtime/base/suggest.js";
import { describeError } from "../../runtime/faults/error.js";
import { settleInput, settleOutput } from "../../runtime/options/settle.js";
import type { InputOptions, OutputOptions } from "../../runtime/public-types.js";
import type { MappingSpec } from "../../schema/mapping.js";
import { MAPPING_VOICE } from "../diagnostics/voices.js";
import type { Context } from "../language/context.js";
import type { GroupShape, Plan } from "../language/plan.js";

const COMPAT_INPUT: InputOptions = { delimiter: ",", skipLines: 0, emptyRows: "keep" };
const COMPAT_OUTPUT: OutputOptions = { finalNewline: false };

/** Checks options as the runtime will, and blames the first key that spoils them. */
function checked<Options extends object>(
  { reporter, places }: Context,
  given: Options | undefined,
  settle: (options: Options) => unknown,
): Options {
  const sound = {} as Options;
  const fails = (options: Options): string | undefined => {
    try {
      return void settle(options);
    } catch (error) {
      return describeError(error, MAPPING_VOICE);
    }
  };
  if (!given || !fails(given)) return { ...sound, ...given };
  for (const [key, value] of Object.entries(given)) {
    const cause = fails({ ...sound, [key]: value });
    if (cause) reporter.report("bad-value", places.of(given, key), { cause });
    else Object.assign(sound, { [key]: value });
  }
  return sound;
}

/** In a mapping, one spelling is a list of one, so the alias itself comes first. Only a caller's choice beats it. */
function withListedAliases(input: InputOptions): InputOptions {
  const aliases = Object.entries(input.aliases ?? {}).map(([name, meaning]) => [
    name,
    typeof meaning === "string" ? [meaning] : meaning,
  ]);
  return input.aliases ? { ...input, aliases: Object.fromEntries(aliases) } : input;
}

/** Checks the columns that `labels` and `quoted` name. */
export function checkNamedColumns(
  { reporter, places }: Context,
  { output }: Pick<MappingSpec, "output">,
  groups: readonly GroupShape[],
): void {
  const { labels = {}, quoted = [] } = output ?? {};
  const written = groups.flatMap(({ columns }) => namesOf(columns));
  if (groups.some(({ isOpen }) => isOpen)) return;
  const named = [
    ...Object.keys(labels).map((name) => ({ name, place: places.ofKey(labels, name) })),
    ...quoted.map((name, position) => ({ name, place: places.of(quoted, position) })),
  ];
  for (const { name, place } of named.filter((some) => !written.includes(some.name))) {
    const hint = didYouMean(name, written) ?? `the output has ${showList(written)}`;
    reporter.report("unknown-column", place, { name: show(name) }, { hint });
  }
}

/** A later stage's own keys, over those that it inherits. */
export function analyseOutput(context: Context, inherited: OutputOptions, own: OutputOptions): OutputOptions {
  return { ...inherited, ...checked(context, own, (options) => settleOutput(inherited, options)) };
}

export function analyseOptions(context: Context, spec: MappingSpec): Pick<Plan, "input" | "output"> {
  const { numbers: _numbers, optional: _optional, ...forRuns } = spec.input ?? {};
  const input = withListedAliases(checked(context, context.places.copy(spec.input ?? {}, forRuns), settleInput));
  const output = checked(context, spec.output, settleOutput);
  return context.compat ? { input: { ...COMPAT_INPUT, ...input }, output: { ...COMPAT_OUTPUT, ...output } } : { input, output };
}
