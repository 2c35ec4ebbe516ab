// The plug-ins' declaration files inline this one, so it imports nothing.

export interface PluginOptions {
  /** What the mappers are for. The default is what the build is for, and `web` where the bundler does not tell. */
  readonly target?: "node" | "web" | undefined;
  /** Read and write Excel workbooks too. */
  readonly workbooks?: boolean | undefined;
  /** Read only UTF-8 text with the mapping's own delimiter, for a smaller mapper. */
  readonly lean?: boolean | undefined;
  /** Keep csv-mapper's ways. */
  readonly compat?: boolean | undefined;
  /** Fail on warnings too. */
  readonly strict?: boolean | undefined;
  /** Keep a declaration file beside each mapping. The default is true. */
  readonly declarations?: boolean | undefined;
}
