// The types that build scripts see. The package's declaration file inlines this one, so it imports nothing.

export interface Diagnostic {
  readonly severity: "error" | "warning" | "note";
  /** Stable, and listed in the error reference. */
  readonly code: string;
  readonly message: string;
  readonly hint?: string;
  readonly file: string;
  /** Lines and columns count from 1. */
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  /** The mapping's lines, with the place marked. */
  readonly excerpt: string;
}

export interface MappingOptions {
  /** A CSV file whose header gives `input.columns`. */
  readonly sample?: string | undefined;
  /** Keep csv-mapper's ways. */
  readonly compat?: boolean | undefined;
  /** How long to wait for a server, in milliseconds. */
  readonly timeout?: number | undefined;
}

export interface CheckOptions extends MappingOptions {
  /** `FILE#Type`: a TypeScript type that the output rows must fit. */
  readonly expect?: string | undefined;
  /** Fail on warnings too. */
  readonly strict?: boolean | undefined;
}

export interface CheckResult {
  /** There is no error. There may be warnings, unless `strict` is set. */
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

export interface CompileOptions extends MappingOptions {
  /** The file to write: `.js`, `.mjs`, `.cjs`, `.ts` or `.html`. */
  readonly output: string;
  readonly target?: "node" | "web" | undefined;
  /** Read and write Excel workbooks too. A page always can, and so can a mapping that names a sheet or the format `xlsx`. */
  readonly workbooks?: boolean | undefined;
  /** Leave the command and its threads out of a mapper for Node, so that a bundler can drop what is not imported. */
  readonly library?: boolean | undefined;
  /** Read only UTF-8 text with the mapping's own delimiter, for a smaller mapper. All else is an error. */
  readonly lean?: boolean | undefined;
  /** It has no effect: every mapper has the fast paths. */
  readonly fast?: boolean | undefined;
  readonly format?: "esm" | "cjs" | undefined;
  /** How the imports of a `.ts` mapper end. The default is `js`. */
  readonly importExtension?: "js" | "ts" | "none" | undefined;
  /** Fail on warnings too, and then write nothing. */
  readonly strict?: boolean | undefined;
  /** Overwrite files that csvmap did not write. */
  readonly force?: boolean | undefined;
  /** Write nothing, and fail if the files on disk are stale or missing. */
  readonly check?: boolean | undefined;
}

export interface CompileResult extends CheckResult {
  /** The paths of the mapper's files. */
  readonly files: readonly string[];
  /** The files that were stale or missing. Unless `check` is set, they are now up to date. */
  readonly changed: readonly string[];
}

export interface InMemoryResult extends CheckResult {
  /** The text of each of the mapper's files, by its path. There are none unless `ok` is true. */
  readonly files: ReadonlyMap<string, string>;
  /** The full paths of the local files that the result depends on, even if it failed. One that was looked for may not exist. */
  readonly watchFiles: readonly string[];
}

export interface BuildOptions {
  /** Write nothing, and fail if the files on disk are stale or missing. */
  readonly check?: boolean | undefined;
  /** Fail on warnings too, and then write nothing. */
  readonly strict?: boolean | undefined;
}
