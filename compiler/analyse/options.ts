import { describeError } from "../../runtime/faults/error.js";
import { settleInput, settleOutput } from "../../runtime/options/settle.js";
import type { InputOptions, OutputOptions } from "../../runtime/public-types.js";
import type { MappingSpec } from "../../schema/mapping.js";
import { MAPPING_VOICE } from "../diagnostics/voices.js";
import type { Context } from "../language/context.js";
import type { Plan } from "../language/plan.js";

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

export function analyseOptions(context: Context, spec: MappingSpec): Pick<Plan, "input" | "output"> {
  const [input, output] = [checked(context, spec.input, settleInput), checked(context, spec.output, settleOutput)];
  return context.compat ? { input: { ...COMPAT_INPUT, ...input }, output: { ...COMPAT_OUTPUT, ...output } } : { input, output };
}
