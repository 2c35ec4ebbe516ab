import type { Host } from "../host.js";
import type { Heap } from "../memory/heap.js";
import { createFastHeap, type TextViews } from "./heap.js";
import { simdOutput } from "./output.js";
import { batchScanner } from "./scanner.js";

/** What a host may add to the plain reader and writer. The result is the same without it. */
export interface FastPaths {
  createHeap(host: Host): Heap;
  batchScanner: typeof batchScanner;
  textOutput: typeof simdOutput;
}

export const fastPaths = (textViews: (buffer: ArrayBuffer) => TextViews): FastPaths => ({
  createHeap: (host) => createFastHeap(host, textViews),
  batchScanner,
  textOutput: simdOutput,
});
