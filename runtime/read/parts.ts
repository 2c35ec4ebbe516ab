import type { ReadContext, ReaderRequest } from "../contracts/formats.js";
import type { Kernels, Scan } from "../simd/kernels.js";
import type { DecoderListener, Decoding } from "./encodings/decoding.js";
import type { Opening, OpeningRequest } from "./opening.js";
import type { RowGate } from "./row-gate.js";
import type { TableEnd } from "./table-end.js";
import type { TableWatch } from "./table-watch.js";

/** What a CSV reader is handed and does not import, so that a lean mapper can do without. */
export interface ReaderParts {
  openDecoder(request: ReaderRequest, listener: DecoderListener): Decoding;
  readonly Opening: new (request: OpeningRequest, gate: RowGate) => Opening;
  readonly Watch: typeof TableWatch;
  readonly refuseDelimiter?: OpeningRequest["refuseDelimiter"];
  /** For `stopAt` and `skipFooter`. */
  readonly TableEnd?: new (
    context: ReadContext,
    gate: RowGate,
  ) => TableEnd;
  /** Without it, the scalar scanner reads the dialects that are not plain. */
  readonly dialectScan?: (kernels: Kernels) => Scan;
}
