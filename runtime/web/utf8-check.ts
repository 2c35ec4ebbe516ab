import { validUtf8Length } from "../base/utf8.js";
import { onWorkbench } from "../simd/workbench.js";

// These use the kernels, because the web's only other way is to decode all of the text.

export function validLengthOnWeb(bytes: Uint8Array): number {
  const bench = onWorkbench(bytes);
  return bench?.kernels.isUtf8(bench.start, bytes.length) ? bytes.length : validUtf8Length(bytes);
}

export function isAsciiOnWeb(bytes: Uint8Array): boolean {
  const bench = onWorkbench(bytes);
  return bench ? bench.kernels.isAscii(bench.start, bytes.length) === 1 : bytes.every((byte) => byte < 0x80);
}
