import { Job } from "../map/job.js";
import { badOption } from "../options.js";
import type { RunOptions } from "../public-types.js";
import { CHUNK_BYTES } from "../read/reader.js";
import { unpackWhole } from "../read/table.js";
import { outputSettings, portionOf, textTarget } from "../write/text-target.js";
import { reportProgress } from "./feed.js";
import type { Mapping } from "./pump.js";
import { encodeText } from "./sources.js";

function waitBlocking(milliseconds: number): void {
  const until = Date.now() + milliseconds;
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  } catch {
    // A page's main thread may not sleep.
    while (Date.now() < until);
  }
}

export function toMappedText({ program, host }: Mapping, source: string | Uint8Array, options: RunOptions = {}): string {
  const isText = typeof source === "string";
  if (!isText && !(source instanceof Uint8Array))
    throw badOption("mapText takes a string or a Uint8Array; for other sources use mapStream");
  const settings = outputSettings(program, options);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let result = "";
  const sink = (bytes: Uint8Array): void => {
    result += decoder.decode(bytes);
  };
  const target = textTarget(program, options.group, { settings, portion: portionOf(options), sink, staysUtf8: true });
  const job = new Job(program, host, options, [target]);
  const reader = job.reader(undefined, job, isText);
  const bytes = isText ? encodeText(source) : unpackWhole(host, source, undefined);
  for (let at = 0; at < bytes.length && !reader.isDone; at += CHUNK_BYTES) {
    options.signal?.throwIfAborted();
    job.advance(() => reader.push(bytes.subarray(at, at + CHUNK_BYTES)));
    reportProgress(job, { bytes: Math.min(bytes.length, at + CHUNK_BYTES), totalBytes: bytes.length });
  }
  job.advance(() => reader.finish());
  job.finish();
  if (job.state.owedMs > 0) waitBlocking(job.state.owedMs);
  reportProgress(job, { bytes: bytes.length, totalBytes: bytes.length });
  return result;
}
