import { CHUNK_BYTES } from "../../base/bytes.js";
import { namesOf } from "../../base/names.js";
import { canBeCut } from "../../contracts/groups.js";
import type { Feed } from "../../job/feed.js";
import type { Job } from "../../job/job.js";
import type { Reader } from "../../read/reader.js";
import { readChunk, type SeekableFile } from "../system/input.js";
import { threadChooser } from "../threads/chooser.js";
import type { Team } from "../threads/split.js";
import type { Part } from "./parts.js";

/** Other encodings pass through strings, which are cheap only while they are small. */
const TRANSCODED_CHUNK_BYTES = 1 << 15;
const CHUNKS_PER_STEP = 4;
const LEAST_CHUNK_BYTES = 256;
const CHUNKS_PER_THREAD = 32;
const MOST_THREADS = 64;

/** Nothing leaves it to the run to choose. */
function askedThreads({ program, groups, settings, options }: Job): number | undefined {
  if (!canBeCut(program, namesOf(groups)) || settings.maxRows !== undefined) return 1;
  return options.threads ? Math.min(options.threads, MOST_THREADS) : undefined;
}

/** Threads that were asked for each get a good number of chunks, even of a small file. */
function chunkSize(fileSize: number, threads = 1): number {
  if (threads === 1) return CHUNK_BYTES;
  return Math.min(CHUNK_BYTES, Math.max(LEAST_CHUNK_BYTES, Math.ceil(fileSize / (CHUNKS_PER_THREAD * threads))));
}

/** Feeds a file on disk, or the part of it that the reader has entered. It shares it among threads where that pays and `findTeam` allows it. */
export async function* feedFile(
  job: Job,
  reader: Reader,
  whole: SeekableFile,
  findTeam: () => Team | undefined,
  part?: Part,
): Feed {
  const file = part ? { ...whole, size: part.end } : whole;
  const choose = threadChooser(job.program, job.counts, file.size);
  let threads = askedThreads(job);
  const chunkBytes = chunkSize(file.size, threads);
  let offset = part?.from.offset ?? 0;
  for (let chunks = 1; !reader.isDone; chunks++) {
    const length = job.advance(() => readChunk(reader, file, offset, reader.keepsOffsets ? chunkBytes : TRANSCODED_CHUNK_BYTES));
    if (length === 0) break;
    offset += length;
    job.meter.bytes += length;
    if (chunks % CHUNKS_PER_STEP !== 0) continue;
    yield;

    threads ??= choose(offset);
    const { learned } = reader;
    // The first row is written in a way of its own, so it must be behind.
    if (threads === undefined || threads === 1 || offset >= file.size || !learned || job.counts.written === 0) continue;
    const team = findTeam();
    if (team) offset = await team.split(job, reader, { ...team, file, offset, learned, chunkBytes, threads });
    threads = 1;
  }
  job.advance(() => (file.size < whole.size ? reader.catchUp() : reader.end()));
  yield;
}
