import { decode, ENCODER, encode } from "../base/bytes.js";
import { sleep } from "../base/waiting.js";
import type { Host } from "../contracts/host.js";
import { Heap } from "../memory/heap.js";
import type { TextViews } from "../memory/text-window.js";
import { loadKernels } from "../simd/kernels.js";
import { isAsciiByBytes, isAsciiOnWeb, validLengthByDecoding, validLengthOnWeb } from "./utf8-check.js";

const WESTERN = /* @__PURE__ */ new TextDecoder("windows-1252");

const westernText = (bytes: Uint8Array): string => WESTERN.decode(bytes);

export function webTextViews(buffer: ArrayBuffer): TextViews {
  return {
    write: (text, start) => ENCODER.encodeInto(text, new Uint8Array(buffer, start)).written,
    utf8: (start, end) => decode(new Uint8Array(buffer, start, end - start)),
    singleByte: (start, end) => westernText(new Uint8Array(buffer, start, end - start)),
  };
}

/** Only what every browser and edge runtime has. */
function hostWith(checks: Pick<Host, "validLength" | "isAscii">): Host {
  return {
    ...checks,
    createHeap: () => new Heap(webTextViews, loadKernels()),
    encode,
    nextTurn: () => sleep(0),
    hasZlib: false,
    unpack: (chunks) => chunks,
    unpackWhole: (bytes) => bytes,
  };
}

export const webHost = /* @__PURE__ */ hostWith({ validLength: validLengthOnWeb, isAscii: isAsciiOnWeb });

/** It is slower, but needs no kernel for its checks. */
export const leanWebHost = /* @__PURE__ */ hostWith({ validLength: validLengthByDecoding, isAscii: isAsciiByBytes });
