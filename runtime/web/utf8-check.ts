import { decode } from "../base/bytes.js";
import { validUtf8Length } from "../base/utf8.js";
import { utf8Kernels } from "../simd/sets.js";
import { onWorkbench } from "../simd/workbench.js";

export const isAsciiByBytes = (bytes: Uint8Array): boolean => bytes.every((byte) => byte < 0x80);

/** A replacement character may also be the text's own. */
export function validLengthByDecoding(bytes: Uint8Array): number {
  return decode(bytes).includes("\ufffd") ? validUtf8Length(bytes) : bytes.length;
}

// These use the kernels, because the web's only other way is to decode all of the text.

export function validLengthOnWeb(bytes: Uint8Array): number {
  const bench = onWorkbench(bytes);
  return bench && utf8Kernels(bench.kernels).isUtf8(bench.start, bytes.length) ? bytes.length : validUtf8Length(bytes);
}

export function isAsciiOnWeb(bytes: Uint8Array): boolean {
  const bench = onWorkbench(bytes);
  return bench ? bench.kernels.isAscii(bench.start, bytes.length) === 1 : isAsciiByBytes(bytes);
}
