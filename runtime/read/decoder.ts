import { concat, encode, NO_BYTES } from "../bytes.js";
import type { Host } from "../host.js";
import { headOf, REJECTS_HEADER, readSignature } from "./signature.js";
import { type Transcode, transcoder } from "./transcoder.js";
import { NOT_WESTERN } from "./windows-1252.js";

/** Turns an input's bytes into valid UTF-8, with the same result wherever its chunks end. */
export interface Decoder {
  /** Undefined until the first bytes are judged, and empty while there is only ASCII, which may yet be Windows-1252. */
  encoding?: string | undefined;
  /** Bytes that wait for the next chunk. */
  carry: Uint8Array;
  /** Without a chunk, the input is at its end. */
  push(chunk?: Uint8Array): void;
}

/**
 * The three listeners hear what is found, in the order of the input: text, a guess, and that what comes next cannot be read.
 * A chunk may lie in their memory, and so not outlast a call to them.
 */
export const createDecoder = (
  host: Host,
  named: string | undefined,
  input: string | undefined,
  take: (utf8: Uint8Array) => void,
  guessed: (encoding: string) => void,
  undecodable: (cause: string) => void,
): Decoder => {
  let transcode: Transcode | undefined;
  let lastByte = 0;

  /** Returns the bytes that are left for Windows-1252, if it turns out to be that. */
  const checkUtf8 = (bytes: Uint8Array, isLast: boolean): Uint8Array => {
    let end = bytes.length;
    // A last character that is not ASCII waits, as the next chunk may go on with it.
    for (let at = end - 1; !isLast && at > bytes.length - 4 && bytes[at]! > 0x7f; at--) if (bytes[at]! >= 0xc0) end = at;
    const valid = bytes.subarray(0, host.validLength(bytes.subarray(0, end)));
    const isValid = valid.length === end;
    const rest = concat(bytes.subarray(valid.length));
    decoder.encoding ||= host.isAscii(valid) ? "" : "utf-8";
    lastByte = valid.at(-1) ?? lastByte;
    take(valid);
    if (isValid) decoder.carry = rest;
    else if (decoder.encoding)
      undecodable(`the byte 0x${rest[0]!.toString(16)} is not valid UTF-8; use --encoding, unless the file mixes encodings`);
    else {
      decoder.encoding = "windows-1252";
      guessed(decoder.encoding);
      transcode = transcoder(host, decoder.encoding, NOT_WESTERN, String.fromCharCode(lastByte));
    }
    return rest;
  };

  const decoder: Decoder = {
    carry: NO_BYTES,
    push(chunk) {
      const isLast = !chunk;
      let bytes = chunk && !decoder.carry.length ? chunk : concat(decoder.carry, chunk);
      decoder.carry = NO_BYTES;
      if (decoder.encoding === undefined) {
        bytes = concat(bytes);
        const head = headOf(bytes, isLast);
        if (head === undefined) {
          decoder.carry = bytes;
          return;
        }
        const [seen, bomLength] = readSignature(head, input);
        const encoding = (!bomLength && (seen || !REJECTS_HEADER.test(head)) && named) || seen || "";
        if (seen && !bomLength && !named) guessed(seen);
        if (encoding && encoding !== "utf-8") transcode = transcoder(host, encoding);
        decoder.encoding = encoding;
        bytes = bytes.subarray(bomLength);
      }
      if (!transcode) bytes = checkUtf8(bytes, isLast);
      if (!transcode) return;
      const [text, isValid] = transcode(bytes, isLast);
      take(host.encodeLong?.(text) ?? encode(text));
      if (!isValid)
        undecodable(
          `the text cannot be read as ${named ? "" : "UTF-8 or "}${decoder.encoding} here; save it as UTF-8, or use --encoding`,
        );
    },
  };
  return decoder;
};
