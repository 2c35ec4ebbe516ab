import type { Host } from "../host.js";
import { createFastHeap, type TextViews } from "./heap.js";
import { simdOutput } from "./output.js";
import { batchScanner } from "./scanner.js";

type FastPaths = Required<Pick<Host, "createHeap" | "batchScanner" | "textOutput">>;

/** The result is the same without them. */
export const fastPaths = (textViews: (buffer: ArrayBuffer) => TextViews): FastPaths => ({
  createHeap: (host) => createFastHeap(host, textViews),
  batchScanner,
  textOutput: simdOutput,
});
