import { decode, piecesOf } from "../base/bytes.js";
import { block } from "../base/waiting.js";
import { notWholeText } from "../faults/catalogue/options.js";
import { failure } from "../faults/error.js";
import { toBytes } from "../memory/text.js";
import { styleOf } from "../write/style.js";
import { textTarget } from "../write/text-output.js";
import { type AnyRunOptions, type Mapping, startJob } from "./mapping.js";
import { isCsv, readerFor, viewed } from "./sources.js";

export function toMappedText(mapping: Mapping, given: unknown, options: AnyRunOptions = {}): string {
  const source = viewed(given);
  if (!isCsv(source)) throw failure(notWholeText());
  let result = "";
  const target = textTarget(options.group, styleOf(mapping.program, options), (utf8) => {
    result += decode(utf8);
  });
  const job = startJob(mapping, options, target);
  const reader = readerFor(job, source, true);
  const bytes = mapping.host.unpackWhole(toBytes(source), undefined);
  job.meter.totalBytes = bytes.length;
  for (const piece of piecesOf(bytes)) {
    options.signal?.throwIfAborted();
    job.advance(() => reader.push(piece));
    job.meter.bytes += piece.length;
    job.reportProgress();
  }
  job.advance(() => reader.end());
  job.finish();
  if (job.state.owedMs > 0) block(job.state.owedMs);
  job.reportProgress();
  job.state.heap.release();
  return result;
}
