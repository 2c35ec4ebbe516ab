import { decode } from "./bytes.js";
import { type Host, validLength } from "./host.js";
import { createHeap } from "./memory/heap.js";
import { byteOutput } from "./write/byte-output.js";

export const isAscii = (utf8: Uint8Array): boolean => decode(utf8).length === utf8.length;

/** Standard JavaScript, in as little code as will do. */
export const webHost: Host = {
  validLength,
  isAscii,
  createHeap,
  textOutput: byteOutput,
};
