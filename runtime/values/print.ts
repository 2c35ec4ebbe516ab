import type { Heap, Value } from "../memory/heap.js";
import { toText } from "../memory/text.js";

export function print(heap: Heap, value: Value): void {
  // Control characters are shown as escapes, so that a cell cannot drive the terminal.
  const text = toText(heap, value).replace(
    /[^\P{Cc}\t\n]/gu,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
  console.error("%s", text);
}
