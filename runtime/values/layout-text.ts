// A cell in a layout stays text, whatever it holds.

import { CR, LF } from "../base/bytes.js";
import { lineEndInLayout, notForXml } from "../faults/catalogue/stages.js";
import type { Place } from "../faults/fault.js";
import type { Heap, Value } from "../memory/heap.js";
import { fromText, toText } from "../memory/text.js";

/** XML turns white space in an attribute into spaces, unless it is written so. */
const XML_ESCAPES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&apos;",
  "\t": "&#9;",
  "\n": "&#10;",
  "\r": "&#13;",
};
const NOT_IN_XML = /[^\t\n\r -\ufffd]/;

export function withoutLineEnd(heap: Heap, value: Value, place: Place): Value {
  const { bytes, words } = heap;
  for (let at = words[value]!; at < words[value + 1]!; at++)
    if (bytes[at] === LF || bytes[at] === CR) throw lineEndInLayout(toText(heap, value)).at(place);
  return value;
}

export function escapeXml(heap: Heap, value: Value, place: Place): Value {
  const text = toText(heap, value);
  const unfit = NOT_IN_XML.exec(text);
  if (unfit) throw notForXml(text, unfit[0]).at(place);
  const escaped = text.replace(/[&<>"'\t\n\r]/g, (character) => XML_ESCAPES[character]!);
  return escaped.length === text.length ? value : fromText(heap, escaped);
}

/** Without the quotes, which are the template's. */
export function escapeJson(heap: Heap, value: Value, place: Place): Value {
  return fromText(heap, JSON.stringify(toText(heap, value)).slice(1, -1), place);
}
