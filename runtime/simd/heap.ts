import type { Host } from "../host.js";
import { createHeap, enlargeByCopy, type Heap } from "../memory/heap.js";
import { isAscii } from "../memory/text.js";
import { loadKernels } from "./kernels.js";

const PAGE = 65536;
const WINDOW_BYTES = 1 << 14;
/** Up to this length, a loop beats a call into the host. */
const SHORT_TEXT = 24;

/** Reads and writes stretches of one buffer as strings. */
export interface TextViews {
  utf8(start: number, end: number): string;
  /** One character for each byte. Only the ASCII ones mean anything. */
  singleByte(start: number, end: number): string;
  /** Writes UTF-8 where there is room for it, and returns its length. */
  write(text: string, start: number): number;
}

/** A stretch of memory as one string, of which cells are cheap substrings. */
interface TextWindow {
  start: number;
  end: number;
  text: string;
}

/** A heap in the kernels' memory, if there are any, with quicker ways to and from strings. */
export const createFastHeap = (host: Host, textViews: (buffer: ArrayBuffer) => TextViews): Heap => {
  const kernels = loadKernels();
  const heap = createHeap(host, kernels?.memory.buffer, (bytes, more) => {
    kernels?.memory.grow(Math.ceil(more / PAGE));
    const buffer = kernels?.memory.buffer ?? enlargeByCopy(bytes, more);
    views = textViews(buffer);
    return buffer;
  });
  const { recycle } = heap;
  const inputWindow: TextWindow = { start: 0, end: 0, text: "" };
  const scratchWindow = { ...inputWindow };
  let views = textViews(heap.bytes.buffer as ArrayBuffer);

  /** Windows only move forwards, so a held value cannot drag one back for every row. */
  const through = (window: TextWindow, start: number, end: number, limit: number): string => {
    if (start < window.start) return views.singleByte(start, end);
    if (end > window.end) {
      window.start = start;
      window.end = Math.max(end, Math.min(limit, start + WINDOW_BYTES));
      window.text = views.singleByte(start, window.end);
    }
    return window.text.slice(start - window.start, end - window.start);
  };

  return Object.assign(heap, {
    kernels,
    inputStart: 0,
    inputEnd: 0,
    read(start: number, end: number): string {
      if (start === end) return "";
      if (!isAscii(heap, start, end)) return views.utf8(start, end);
      if (start >= heap.inputStart! && end <= heap.inputEnd!) return through(inputWindow, start, end, heap.inputEnd!);
      return start >= heap.base && end <= heap.top ? through(scratchWindow, start, end, heap.top) : views.singleByte(start, end);
    },
    write(text: string, start: number): number {
      const { bytes } = heap;
      if (text.length > SHORT_TEXT) return views.write(text, start);
      for (let at = 0; at < text.length; at++) {
        const code = text.charCodeAt(at);
        if (code > 0x7f) return views.write(text, start);
        bytes[start + at] = code;
      }
      return text.length;
    },
    recycle(mark?: number): void {
      recycle(mark);
      heap.inputStart = heap.inputEnd = inputWindow.start = inputWindow.end = scratchWindow.start = scratchWindow.end = 0;
    },
  });
};
