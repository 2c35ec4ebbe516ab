import type { Host } from "../host.js";
import { createFastHeap, type TextViews } from "./heap.js";
import { simdOutput } from "./output.js";
import { addBatchScanner } from "./scanner.js";

type FastPaths = Required<Pick<Host, "createHeap" | "addBatchScanner" | "textOutput">>;

/** The result is the same without them. */
export const fastPaths = (textViews: (buffer: ArrayBuffer) => TextViews): FastPaths => ({
  createHeap: (host) => createFastHeap(host, textViews),
  addBatchScanner,
  textOutput: simdOutput,
});
