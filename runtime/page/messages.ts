import type { InputOptions, OutputOptions, Progress, Summary, Warning } from "../public-types.js";
import type { Sample } from "../write/cells-output.js";

/** From the page to its worker. */
export interface Task {
  readonly file: File;
  readonly input: InputOptions;
  readonly output: OutputOptions;
}

export interface RejectedRow {
  readonly line: number;
  readonly reason: string;
  readonly cells: readonly string[];
}

export interface SavedFile {
  readonly label: string;
  readonly name: string;
  readonly blob: Blob;
}

/** From the worker to the page. */
export type News =
  | { readonly kind: "input"; readonly sample: Sample }
  | { readonly kind: "output"; readonly samples: readonly (Sample & { readonly group: string })[] }
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "warning"; readonly level: Warning["level"]; readonly message: string }
  | { readonly kind: "failed"; readonly message: string }
  | {
      readonly kind: "done";
      readonly summary: Summary;
      readonly files: readonly SavedFile[];
      readonly inputNames: readonly string[];
      /** The first few. */
      readonly rejected: readonly RejectedRow[];
    };
