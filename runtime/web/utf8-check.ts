import { validUtf8Length } from "../base/utf8.js";
import { type Kernels, loadKernels } from "../simd/kernels.js";

/** The kernel looks at the three bytes before the text, and up to this many after it. */
const MARGIN = 32;

/** Checks text in kernels of its own, because the web's only other way is to decode all of it. */
let checker: { readonly kernels: Kernels; readonly memory: Uint8Array } | undefined;

/** Nothing if the kernels cannot be had, or the text is too long for them. */
function askKernel(check: "isUtf8" | "isAscii", bytes: Uint8Array): boolean | undefined {
  const kernels = checker?.kernels ?? loadKernels();
  if (!kernels) return undefined;
  checker ??= { kernels, memory: new Uint8Array(kernels.memory.buffer) };
  const end = MARGIN + bytes.length;
  if (end + MARGIN > checker.memory.length) return undefined;
  checker.memory.fill(0, end, end + MARGIN).set(bytes, MARGIN);
  return kernels[check](MARGIN, bytes.length) === 1;
}

export function validLengthOnWeb(bytes: Uint8Array): number {
  return askKernel("isUtf8", bytes) ? bytes.length : validUtf8Length(bytes);
}

export function isAsciiOnWeb(bytes: Uint8Array): boolean {
  return askKernel("isAscii", bytes) ?? bytes.every((byte) => byte < 0x80);
}
