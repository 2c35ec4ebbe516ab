import { pacer } from "../api/feed.js";
import { openSource } from "../api/sources.js";
import { DEFAULT_GROUP } from "../bind/layout.js";
import { concat, encode } from "../bytes.js";
import { messageOf } from "../errors.js";
import { createJob, type Job, type Target } from "../map/job.js";
import type { OutputSettings } from "../options.js";
import type { Program } from "../program.js";
import type { Rejection, RunOptions } from "../public-types.js";
import { tableReader } from "../read/table.js";
import { fastWebHost } from "../simd/web-host.js";
import { cellsOutput, type Sample } from "../write/cells-output.js";
import { encodingSink } from "../write/encodings.js";
import { namesOf } from "../write/output.js";
import { rejectsFormat } from "../write/rejects.js";
import { styleOf, textTarget } from "../write/text-target.js";
import type { News, RejectedRow, SavedFile, Task } from "./messages.js";

const PREVIEW_ROWS = 20;
const PREVIEW_BYTES = 1 << 20;
const MOST_REJECTS_SHOWN = 200;
const PROGRESS_EVERY_MS = 50;
const BLOB_BYTES = 1 << 23;

const tell = (news: News): void => postMessage(news);

/** Hands its bytes to the browser as it goes, which may keep them on disk. */
class GrowingFile {
  private readonly blobs: Blob[] = [];
  private pieces: Uint8Array<ArrayBuffer>[] = [];
  private size = 0;

  add(bytes: Uint8Array): void {
    this.pieces.push(concat(bytes) as Uint8Array<ArrayBuffer>);
    this.size += bytes.length;
    if (this.size < BLOB_BYTES) return;
    this.blobs.push(new Blob(this.pieces));
    [this.pieces, this.size] = [[], 0];
  }

  finish(): Blob {
    return new Blob([...this.blobs, ...this.pieces], { type: "application/octet-stream" });
  }
}

function endingOf({ format, delimiter }: OutputSettings): string {
  return format === "csv" && delimiter === "\t" ? "tsv" : format;
}

/** Shown even if the mapping then fails, since seeing the input helps to tell why. */
async function previewInput(job: Job, file: File): Promise<void> {
  const sample: Sample = { names: [], rows: [] };
  const reader = tableReader({
    host: fastWebHost,
    name: undefined,
    settings: { ...job.settings, maxRows: PREVIEW_ROWS, longRows: "truncate", shortRows: "pad", relaxQuotes: true },
    expected: job.expected,
    warn() {},
    begin({ names }) {
      sample.names = names;
      return (cells) => void sample.rows.push(cells);
    },
  });
  try {
    reader.push(new Uint8Array(await file.slice(0, PREVIEW_BYTES).arrayBuffer()));
    if (file.size <= PREVIEW_BYTES) reader.push();
  } catch {
    // The run itself reports it.
  }
  tell({ kind: "input", sample });
}

async function mapFile(program: Program, { file, input, output }: Task): Promise<void> {
  const groups = namesOf(program.groups);
  const settings = styleOf(program, { output });
  const outputs = groups.map((group) => ({ group, file: new GrowingFile() }));
  const samples = groups.map((group): Sample & { group: string } => ({ group, names: [], rows: [] }));
  const targets = [
    ...outputs.map(({ group, file: grown }) =>
      textTarget(
        group,
        settings,
        encodingSink(settings, (bytes) => grown.add(bytes)),
      ),
    ),
    ...samples.map((sample): Target => [sample.group, (heap) => cellsOutput(heap, sample, PREVIEW_ROWS)]),
  ];

  const [format, rejectsFile] = [rejectsFormat(), new GrowingFile()];
  const rejected: RejectedRow[] = [];
  const onReject = (rejection: Rejection): void => {
    const { line, message, cells } = rejection;
    rejectsFile.add(encode(format.row(rejection)));
    if (rejected.length < MOST_REJECTS_SHOWN) rejected.push({ line, reason: message.replace(/^line \d+: /, ""), cells });
  };
  let [lastProgress, isPreviewed] = [0, false];
  const onProgress: RunOptions["onProgress"] = (progress) => {
    if (Date.now() - lastProgress < PROGRESS_EVERY_MS) return;
    lastProgress = Date.now();
    tell({ kind: "progress", progress });
    if (!isPreviewed) tell({ kind: "output", samples });
    isPreviewed = progress.written >= PREVIEW_ROWS;
  };
  let inputNames: readonly string[] = [];
  const job = createJob(
    program,
    fastWebHost,
    { input, onReject, onProgress, onWarning: (warning) => tell({ kind: "warning", warning }) },
    targets,
    (bound) => {
      inputNames = bound.names;
      // The mark lets a spreadsheet open it as UTF-8.
      rejectsFile.add(encode(`\ufeff${format.use(inputNames)}`));
    },
  );

  await previewInput(job, file);
  const pace = pacer(job);
  const [feed] = openSource(file);
  for await (const _step of feed(job)) await pace();
  job.finish();
  const summary = job.counts;

  const stem = file.name.replace(/\.[^.]*$/, "");
  const files = outputs.map(({ group, file: grown }): SavedFile => {
    const isMain = groups.length === 1 || group === DEFAULT_GROUP;
    return {
      label: isMain ? "Save the result" : `Save ${group}`,
      name: `${stem}-${isMain ? "mapped" : group}.${endingOf(settings)}`,
      blob: grown.finish(),
    };
  });
  if (summary.rejected > 0)
    files.push({ label: "Save the rejected rows", name: `${stem}-rejects.csv`, blob: rejectsFile.finish() });
  tell({ kind: "output", samples });
  tell({ kind: "done", summary, files, inputNames, rejected });
}

export function servePage(program: Program): void {
  addEventListener("message", ({ data }: MessageEvent<Task>) => {
    mapFile(program, data).catch((error) => tell({ kind: "failed", message: messageOf(error) }));
  });
}
