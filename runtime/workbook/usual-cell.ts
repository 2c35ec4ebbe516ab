// Nearly every cell is spelled as <c r="B7" s="2" t="s"><v>14</v></c>. Reading that in one go is much faster than tag by tag.

import { isDigit, ZERO } from "../base/bytes.js";
import type { StoredCell } from "./cells.js";

const [QUOTE, MINUS, POINT, BEFORE_A, CAPITAL_Z] = [0x22, 0x2d, 0x2e, 0x40, 0x5a];
export const NOT_USUAL = -1;

/** Four characters as the word that they make in memory. */
const wordOf = (text: string): number => [...text].reduceRight((word, letter) => (word << 8) | letter.charCodeAt(0), 0);

const Word = /* @__PURE__ */ (() => ({
  cellAndR: wordOf("<c r"),
  afterR: wordOf(' r="'),
  style: wordOf(' s="'),
  type: wordOf(' t="'),
  shared: wordOf('="s"'),
  number: wordOf('="n"'),
  value: wordOf("><v>"),
  valueEnd: wordOf("</v>"),
  cellEnd: wordOf("</c>"),
}))();

/** Fills the cell in, and returns where it ends. A zero and some room must follow the text. */
export function readUsualCell(bytes: Uint8Array, view: DataView, start: number, cell: StoredCell): number {
  if (view.getInt32(start, true) !== Word.cellAndR || view.getInt32(start + 2, true) !== Word.afterR) return NOT_USUAL;
  let at = start + '<c r="'.length;
  let column = 0;
  for (; bytes[at]! > BEFORE_A && bytes[at]! <= CAPITAL_Z; at++) column = 26 * column + bytes[at]! - BEFORE_A;
  while (isDigit(bytes[at]!)) at++;
  if (bytes[at++] !== QUOTE) return NOT_USUAL;

  let style = 0;
  if (view.getInt32(at, true) === Word.style && isDigit(bytes[at + 4]!)) {
    for (at += 4; isDigit(bytes[at]!); at++) style = 10 * style + bytes[at]! - ZERO;
    if (bytes[at++] !== QUOTE) return NOT_USUAL;
  }
  const type = view.getInt32(at, true) === Word.type ? view.getInt32(at + 2, true) : undefined;
  if (type === Word.shared || type === Word.number) at += ' t="s"'.length;
  if (view.getInt32(at, true) !== Word.value) return NOT_USUAL;

  const valueStart = at + 4;
  for (at = valueStart; isDigit(bytes[at]!) || bytes[at] === POINT || bytes[at] === MINUS; ) at++;
  if (view.getInt32(at, true) !== Word.valueEnd || view.getInt32(at + 4, true) !== Word.cellEnd) return NOT_USUAL;
  cell.begin(column - 1, type === Word.shared ? "shared" : "number", style);
  cell.hold(bytes, valueStart, at);
  return at + "</v></c>".length;
}
