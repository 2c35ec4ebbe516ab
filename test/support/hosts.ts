import { validUtf8Length } from "../../runtime/base/utf8.js";
import { Heap } from "../../runtime/memory/heap.js";
import { webHost, webTextViews } from "../../runtime/web/host.js";

/** A host with none of the kernels. */
export const plainHost = {
  ...webHost,
  createHeap: () => new Heap(webTextViews, undefined),
  validLength: validUtf8Length,
  isAscii: (bytes) => bytes.every((byte) => byte < 0x80),
};
