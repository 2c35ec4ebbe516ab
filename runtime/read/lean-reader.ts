// Readers of only UTF-8 with the delimiter that they are told. They have only the parts that the mapping asks for.

import { WESTERN_ENCODING } from "../base/windows-1252.js";
import type { OpenReader, ReaderRequest } from "../contracts/formats.js";
import { leanLacks, leanNeedsDelimiter } from "../faults/catalogue/command.js";
import { failure } from "../faults/error.js";
import type { DecoderListener, Decoding } from "./encodings/decoding.js";
import { Utf8Decoder } from "./encodings/utf8-decoder.js";
import { FirstLineOpening } from "./first-line-opening.js";
import { HeaderWatch } from "./header-watch.js";
import type { ReaderParts } from "./parts.js";
import { Reader } from "./reader.js";
import { SearchingOpening } from "./searching-opening.js";
import { TableWatch } from "./table-watch.js";

function openDecoder({ host, input, settings, declared }: ReaderRequest, listener: DecoderListener): Decoding {
  // Many servers say Latin-1 of every file, so text that is valid UTF-8 is still taken for that.
  const encoding = settings.encoding ?? (declared === WESTERN_ENCODING ? undefined : declared) ?? "utf-8";
  if (encoding !== "utf-8") throw failure(leanLacks(`the encoding ${encoding}`), { input });
  return new Utf8Decoder(host, listener);
}

function readerWith(parts: ReaderParts): OpenReader {
  return (request) => new Reader(request, parts);
}

type ChosenParts = Pick<ReaderParts, "TableEnd" | "dialectScan">;

/** For a file whose first row has columns that the mapping needs. */
export function leanReader(chosen: ChosenParts = {}): OpenReader {
  return readerWith({ ...chosen, openDecoder, Opening: FirstLineOpening, Watch: TableWatch });
}

/** For a file in which the table must be searched for. */
export function leanSearchingReader(chosen: ChosenParts = {}): OpenReader {
  return readerWith({ ...chosen, openDecoder, Opening: SearchingOpening, Watch: HeaderWatch, refuseDelimiter: leanNeedsDelimiter });
}
