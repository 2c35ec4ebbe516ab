import type { ReaderRequest } from "../contracts/formats.js";
import { dialectScan } from "../simd/sets.js";
import { Decoder } from "./encodings/decoder.js";
import { EncodingFinder } from "./encodings/encoding-finder.js";
import { HeaderWatch } from "./header-watch.js";
import type { ReaderParts } from "./parts.js";
import { Reader } from "./reader.js";
import { SearchingOpening } from "./searching-opening.js";
import { TableEnd } from "./table-end.js";

const ALL_PARTS: ReaderParts = {
  openDecoder({ host, input, declared, settings, expected }, listener) {
    const finder = settings.header && settings.detects ? EncodingFinder.of(expected) : undefined;
    return new Decoder({ host, input, named: settings.encoding, declared, finder, listener });
  },
  Opening: SearchingOpening,
  Watch: HeaderWatch,
  TableEnd,
  dialectScan,
};

/** Reads CSV in any encoding and dialect. */
export const readCsv = (request: ReaderRequest): Reader => new Reader(request, ALL_PARTS);
