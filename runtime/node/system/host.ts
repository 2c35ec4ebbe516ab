import { ENCODER } from "../../base/bytes.js";
import { validUtf8Length } from "../../base/utf8.js";
import type { Host } from "../../contracts/host.js";
import { Heap } from "../../memory/heap.js";
import type { TextViews } from "../../memory/text-window.js";
import { loadKernels } from "../../simd/kernels.js";
import { builtin, nextTurn } from "./builtins.js";
import { deflateBlock, unpack, unpackWhole } from "./compression.js";

const buffers = /* @__PURE__ */ builtin("buffer");

/** Node gives small buffers out of a pool, which spares the garbage collector. */
const POOLED_TEXT = 4096;

function nodeTextViews(memory: ArrayBuffer): TextViews {
  const buffer = buffers.Buffer.from(memory);
  return {
    write: (text, start) => buffer.write(text, start),
    utf8: (start, end) => buffer.toString("utf8", start, end),
    singleByte: (start, end) => buffer.toString("latin1", start, end),
  };
}

export const nodeHost: Host = {
  createHeap: () => new Heap(nodeTextViews, loadKernels()),
  isAscii: (bytes) => buffers.isAscii(bytes),
  validLength: (bytes) => (buffers.isUtf8(bytes) ? bytes.length : validUtf8Length(bytes)),

  // This is quicker than `encode`, which measures the text first.
  encode(text) {
    if (text.length < POOLED_TEXT) return buffers.Buffer.from(text);
    const room = new Uint8Array(3 * text.length);
    return room.subarray(0, ENCODER.encodeInto(text, room).written);
  },
  nextTurn,
  hasZlib: true,
  unpack,
  unpackWhole,
  deflateBlock,
};
