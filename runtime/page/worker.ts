import { openSource } from "../api/sources.js";
import { concat, encode } from "../base/bytes.js";
import { namesOf } from "../base/names.js";
import { DEFAULT_GROUP } from "../contracts/columns.js";
import type { Target } from "../contracts/output.js";
import type { Program } from "../contracts/program.js";
import { CsvmapError, describeError } from "../faults/error.js";
import { levelOf } from "../faults/fault.js";
import { describeFault } from "../faults/wording.js";
import { pacer } from "../job/feed.js";
import { Job, type JobListener } from "../job/job.js";
import type { OutputSettings } from "../options/settle.js";
import { tableReader } from "../read/table.js";
import { webHost } from "../web/host.js";
import { cellsOutput, type Sample } from "../write/cells-output.js";
import { encodingSink } from "../write/encodings.js";
import { RejectsFormat } from "../write/rejects.js";
import { styleOf } from "../write/style.js";
import { textTarget } from "../write/text-output.js";
import type { News, RejectedRow, SavedFile, Task } from "./messages.js";
import { PAGE_VOICE } from "./voice.js";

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
    host: webHost,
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
    if (file.size <= PREVIEW_BYTES) reader.end();
  } catch (error) {
    // The run itself tells of a fault in the file.
    if (!(error instanceof CsvmapError)) throw error;
  }
  tell({ kind: "input", sample });
}

async function mapFile(program: Program, { file, input, output }: Task): Promise<void> {
  const groups = namesOf(program.columns.groups);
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
    ...samples.map((sample): Target => ({ group: sample.group, open: (heap) => cellsOutput(heap, sample, PREVIEW_ROWS) })),
  ];

  const format = new RejectsFormat(PAGE_VOICE);
  const rejectsFile = new GrowingFile();
  const rejected: RejectedRow[] = [];
  let inputNames: readonly string[] = [];
  let lastProgress = 0;
  let isPreviewed = false;
  const listener: JobListener = {
    begin(bound) {
      inputNames = bound.names;
      format.begin(bound);
      // The mark lets a spreadsheet open it as UTF-8.
      rejectsFile.add(encode(`\ufeff${format.header()}`));
    },
    warn: (fault) => tell({ kind: "warning", level: levelOf(fault), message: describeFault(fault, PAGE_VOICE) }),
    reject(fault, cells, bound) {
      rejectsFile.add(encode(format.row(fault, cells, bound)));
      if (rejected.length === MOST_REJECTS_SHOWN) return;
      rejected.push({ line: fault.place.line!, reason: describeFault(fault.at({ line: undefined }), PAGE_VOICE), cells });
    },
    progress(progress) {
      if (Date.now() - lastProgress < PROGRESS_EVERY_MS) return;
      lastProgress = Date.now();
      tell({ kind: "progress", progress });
      if (!isPreviewed) tell({ kind: "output", samples });
      isPreviewed = progress.written >= PREVIEW_ROWS;
    },
  };
  const job = new Job({ program, host: webHost, options: { input }, targets, listener });

  await previewInput(job, file);
  const pace = pacer(job);
  for await (const _step of openSource(file).feed(job)) await pace();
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
    mapFile(program, data).catch((error) => tell({ kind: "failed", message: describeError(error, PAGE_VOICE) }));
  });
}
