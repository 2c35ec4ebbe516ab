import { dirname, join, resolve } from "node:path";
import { describeError, faultOf } from "../../runtime/faults/error.js";
import { type Artifacts, checkCompileOptions, planFor, runtimeFolderOf } from "../bundle/artifacts.js";
import { type TypeScriptMapper, typeScriptFiles } from "../bundle/typescript-files.js";
import { updateFiles } from "../bundle/update-files.js";
import { type Compiled, prepareMapper } from "../compile.js";
import { passes, TOP } from "../diagnostics/reporter.js";
import { MAPPING_VOICE, PROJECT_VOICE } from "../diagnostics/voices.js";
import { type Checked, checkMapping, lazyTypeProjects } from "../front-end.js";
import type { BuildOptions, Diagnostic } from "../public-types.js";
import { runMappingTests } from "../tools/mapping-tests.js";
import { loadProject, type Project, type ProjectMapper } from "./load.js";

export interface BuildResult extends Compiled {
  readonly mappers: number;
  readonly tests: number;
  readonly hasOtherMatches: Project["hasOtherMatches"];
}

const SHARED_RUNTIME = "csvmap.runtime";

/** Gathers the files of all entries, which are written only if none of them has a mistake. */
class Build {
  private readonly project: Project;
  private readonly options: BuildOptions;
  private readonly typeProjects = lazyTypeProjects();
  private readonly artifacts: Artifacts = new Map();
  /** The entry that first wrote each file, by its full path. */
  private readonly owners = new Map<string, ProjectMapper>();
  /** The `.ts` mappers that share each runtime folder, by its full path. */
  private readonly sharers = new Map<string, { readonly folder: string; readonly mappers: TypeScriptMapper[] }>();
  private readonly forced = new Set<string>();
  private readonly runtimeFolders = new Set<string>();
  private readonly sources: Set<string>;
  /** By place and message, because several entries may have one mapping. */
  private readonly diagnostics = new Map<string, Diagnostic>();
  private readonly tested = new Set<string>();
  private tests = 0;
  private hasFailed = false;

  constructor(path: string, options: BuildOptions) {
    this.project = loadProject(path);
    this.options = options;
    this.sources = new Set([path]);
  }

  async run(): Promise<BuildResult> {
    const { mappers, reporter } = this.project;
    for (const mapper of mappers) {
      try {
        await this.prepare(mapper);
      } catch (error) {
        if (!faultOf(error)) throw error;
        reporter.report("bad-project", mapper.span, { cause: describeError(error, PROJECT_VOICE) });
      }
    }
    this.addTypeScriptFiles();
    const { artifacts, sources, forced, runtimeFolders, tests } = this;
    const result = {
      diagnostics: [...reporter.diagnostics, ...this.diagnostics.values()],
      sources,
      tests,
      mappers: mappers.length,
      hasOtherMatches: this.project.hasOtherMatches,
    };
    if (this.hasFailed || reporter.hasErrors) return { ...result, ok: false, files: [], changed: [] };
    const { check } = this.options;
    const changed = await updateFiles({ artifacts, sources, runtimeFolders, check, mayOverwrite: (path) => forced.has(path) });
    return { ...result, ok: !check || changed.length === 0, files: [...artifacts.keys()], changed };
  }

  private async prepare(mapper: ProjectMapper): Promise<void> {
    const { mapping, output, force } = mapper;
    const options = { ...mapper, typeProjects: this.typeProjects };
    checkCompileOptions(options);
    const isTypeScript = output.endsWith(".ts");
    const { checked, artifacts } = isTypeScript
      ? { checked: await checkMapping(mapping, options), artifacts: undefined }
      : await prepareMapper(mapping, options);
    await this.test(mapper, checked);
    const { diagnostics } = checked.reporter;
    for (const some of diagnostics) this.diagnostics.set(`${some.file}:${some.line}:${some.column} ${some.message}`, some);
    for (const path of checked.files.paths) this.sources.add(path);
    if (!passes(diagnostics, this.options.strict || mapper.strict)) this.hasFailed = true;
    if (isTypeScript && checked.plan && this.claim(mapper, output)) this.share({ plan: planFor(checked.plan, mapper), options });
    for (const [path, text] of artifacts ?? []) {
      if (!this.claim(mapper, path)) return;
      this.add(path, text, force);
    }
  }

  private add(path: string, text: string, force: boolean | undefined): void {
    this.artifacts.set(path, text);
    if (force) this.forced.add(path);
  }

  private share(mapper: TypeScriptMapper): void {
    const { output } = mapper.options;
    const folder = this.project.runtime ?? join(dirname(output), SHARED_RUNTIME);
    if (!this.sharers.has(resolve(folder))) this.sharers.set(resolve(folder), { folder, mappers: [] });
    this.sharers.get(resolve(folder))!.mappers.push(mapper);
    // The second is where `compile` puts the runtime, which is of no use from now on.
    this.runtimeFolders.add(folder).add(runtimeFolderOf(output));
  }

  /** They come last, because what a runtime folder holds depends on all of its mappers. */
  private addTypeScriptFiles(): void {
    for (const { folder, mappers } of this.sharers.values()) {
      const forcesShared = mappers.some(({ options }) => options.force);
      for (const [path, text] of typeScriptFiles(mappers, folder)) {
        const owner = this.owners.get(resolve(path));
        this.add(path, text, owner ? owner.force : forcesShared);
      }
    }
  }

  private async test({ mapping, compat, timeout, sample }: ProjectMapper, checked: Checked): Promise<void> {
    const key = `${Boolean(compat)} ${mapping}`;
    if (this.tested.has(key) || checked.reporter.hasErrors) return;
    this.tested.add(key);
    // A sample declares all of its columns, and a test has only those that it needs.
    const asWritten = sample ? await checkMapping(mapping, { compat, timeout, typeProjects: this.typeProjects }) : checked;
    try {
      for (const { name, span, differences } of await runMappingTests(asWritten.plan ? asWritten : checked)) {
        this.tests++;
        if (differences.length > 0) checked.reporter.report("test-failed", span, { cause: [name, ...differences].join("\n  ") });
      }
    } catch (error) {
      checked.reporter.report("test-failed", TOP, { cause: `the tests cannot be run: ${describeError(error, MAPPING_VOICE)}` });
    }
  }

  /** Returns whether the file is this mapper's alone. */
  private claim(mapper: ProjectMapper, path: string): boolean {
    const { reporter } = this.project;
    const owner = this.owners.get(resolve(path));
    if (!owner) {
      this.owners.set(resolve(path), mapper);
      return true;
    }
    const [cause, hint] =
      owner.span.start === mapper.span.start
        ? [
            `${owner.mapping} and ${mapper.mapping} would both be compiled to ${path}`,
            "rename one of them, or give each folder an entry",
          ]
        : [
            `this entry writes ${path}, as does the entry on line ${reporter.position(owner.span.start).line}`,
            "give one of them another output",
          ];
    reporter.report("bad-project", mapper.span, { cause }, { hint });
    return false;
  }
}

/** Checks, tests and compiles every mapping of a project file. */
export function buildProject(path: string, options: BuildOptions): Promise<BuildResult> {
  return new Build(path, options).run();
}
