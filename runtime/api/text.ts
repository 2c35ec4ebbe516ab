import { decode, piecesOf } from "../bytes.js";
import { badOption } from "../errors.js";
import { createJob, readerFor } from "../map/job.js";
import type { RunOptions } from "../public-types.js";
import { styleOf, textTarget } from "../write/text-target.js";
import type { Mapping } from "./pump.js";
import { isCsv, toBytes } from "./sources.js";

export const toMappedText = ([program, host]: Mapping, source: string | Uint8Array, options: RunOptions = {}): string => {
  if (!isCsv(source)) throw badOption("the source must be text or bytes; use mapStream");
  let result = "";
  const target = textTarget(options.group, styleOf(program, options), (utf8) => {
    result += decode(utf8);
  });
  const job = createJob(program, host, options, [target]);
  const reader = readerFor(job, typeof source === "string");
  const given = toBytes(source);
  const bytes = host.unpackWhole?.(given) ?? given;
  job.meter.totalBytes = bytes.length;
  for (const piece of piecesOf(bytes)) {
    options.signal?.throwIfAborted();
    job.advance(() => reader.push(piece));
    job.meter.bytes += piece.length;
    job.report();
  }
  job.advance(reader.push);
  job.finish();
  program.waits?.block(job.state);
  job.report();
  return result;
};
