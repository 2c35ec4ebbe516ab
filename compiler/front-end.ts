import { headerTexts, indexNames, renameHeader, withAliases } from "../runtime/base/names.js";
import { show } from "../runtime/base/show.js";
import { describeError } from "../runtime/faults/error.js";
import { CSV_MAPPER_MANNERS, OWN_MANNERS } from "../runtime/options/manners.js";
import type { MappingSpec } from "../schema/mapping.js";
import { analyse, outputSpan } from "./analyse/index.js";
import { checkPortability } from "./bundle/user-modules.js";
import { Reporter, TOP } from "./diagnostics/reporter.js";
import { MAPPING_VOICE } from "./diagnostics/voices.js";
import { Context } from "./language/context.js";
import type { Plan } from "./language/plan.js";
import { MappingFiles } from "./load/files.js";
import { type Loaded, load } from "./load/index.js";
import { readSample } from "./load/sample.js";
import type { CheckOptions } from "./public-types.js";
import type { TypeProjects } from "./typecheck/project.js";

export interface FrontEndOptions extends CheckOptions {
  /** How often to try a fetch that gets HTTP 409. */
  readonly attempts?: number | undefined;
  /** The mapping is not to be shipped, but run now. */
  readonly runsAtOnce?: boolean;
  /** For mappings that are checked together. */
  readonly typeProjects?: () => Promise<TypeProjects>;
  /** The mapping's text, if it is not in its file yet. */
  readonly text?: string;
}

export interface Checked extends Loaded {
  readonly files: MappingFiles;
  /** None if there is an error. */
  readonly plan: Plan | undefined;
}

/** The sample's names, in the mapping's spelling. A first, silent analysis tells which names mark the header. */
async function sampleColumns(
  sample: string,
  spec: MappingSpec,
  { reporter, places }: Loaded,
  files: MappingFiles,
  compat: boolean,
): Promise<string[] | undefined> {
  const silent = new Context({ reporter: new Reporter("", ""), places, files, compat, version: spec.version });
  const { input, inputColumns, inputNames } = await analyse(silent, spec);
  const { required, optional } = inputColumns;
  const warn = reporter.listenTo(TOP, MAPPING_VOICE);
  files.exists(sample);
  try {
    const { header } = await readSample(sample, {
      input,
      expected: { needed: headerTexts(required.length > 0 ? required : optional, input.aliases) },
      manners: compat ? CSV_MAPPER_MANNERS : OWN_MANNERS,
      rows: 0,
      rules: files.rules,
      warn,
    });
    const find = withAliases(
      indexNames(header.names, () => !compat),
      header.names,
      input.aliases,
    );
    if (!spec.input?.columns)
      return renameHeader(header.names, find, new Set([...Object.keys(input.aliases ?? {}), ...inputNames]));
    for (const [position, name] of spec.input.columns.entries()) {
      if (find(name).length === 0)
        reporter.report("bad-sample", places.of(spec.input.columns, position), {
          cause: `the sample lacks the declared column ${show(name)}`,
        });
    }
  } catch (error) {
    reporter.report("bad-sample", TOP, { cause: `the sample cannot be used: ${describeError(error, MAPPING_VOICE)}` });
  }
  return undefined;
}

/** TypeScript takes long to load, so only mappings that need it pay for it. */
export function lazyTypeProjects(): () => Promise<TypeProjects> {
  let projects: Promise<TypeProjects> | undefined;
  return () => (projects ??= import("./typecheck/project.js").then(({ TypeProjects }) => new TypeProjects()));
}

/** Loads, analyses and type-checks a mapping. */
export async function checkMapping(
  location: string,
  { sample, compat = false, expect, timeout, attempts, runsAtOnce, text, typeProjects = lazyTypeProjects() }: FrontEndOptions,
): Promise<Checked> {
  const files = new MappingFiles(location, { timeout, attempts }, text);
  const loaded = await load(files, compat);
  const { reporter, places, spec } = loaded;
  if (!spec) return { ...loaded, files, plan: undefined };

  const context = new Context({ reporter, places, files, compat, version: spec.version, runsAtOnce });
  const plan = await analyse(
    context,
    spec,
    sample === undefined ? undefined : await sampleColumns(sample, spec, loaded, files, compat),
  );
  if (plan.functions.length > 0) {
    (await import("./typecheck/functions.js")).checkFunctions(plan.functions, await typeProjects(), reporter, files);
    if (!reporter.hasErrors) await checkPortability(plan.functions, files, reporter);
  }
  if (expect !== undefined && !reporter.hasErrors) {
    const { checkExpectation } = await import("./typecheck/expect.js");
    const span = outputSpan(places, spec);
    const hasLongForm = spec.columnMapping !== undefined;
    checkExpectation(plan, { expect, projects: await typeProjects(), files, reporter, span, hasLongForm });
  }
  return { ...loaded, files, plan: reporter.hasErrors ? undefined : plan };
}
