import { EQUALS } from "../base/bytes.js";
import { oncePerKey } from "../base/once.js";
import { type HeapRow, textsOf } from "../contracts/rows.js";
import { READ_BACKSLASHES, READ_EXCEL_TEXT, readAsNull, TRIM_BEFORE_QUOTES, withAdviceFirst } from "../faults/catalogue/layout.js";
import type { Fault, OptionAdvice } from "../faults/fault.js";
import type { InputSettings } from "../options/settle.js";

const NULL_WORD = /^(NULL|null|NA|N\/A|n\/a|#N\/A|None|NaN|nil)$/;

/** The same object serves each row again, by which the rejects file knows that it has worded it before. */
const nullAdvice = /* @__PURE__ */ oncePerKey(({ nullValues = [] }: InputSettings) => {
  const known: Record<string, OptionAdvice> = {};
  return (word: string): OptionAdvice => (known[word] ??= readAsNull([...nullValues, word]));
});

function hasCell({ heap, row, count }: HeapRow, holds: (bytes: Uint8Array, start: number, end: number) => boolean): boolean {
  const { bytes, words } = heap;
  for (let cell = row; cell < row + 2 * count; cell += 2) if (holds(bytes, words[cell]!, words[cell + 1]!)) return true;
  return false;
}

const startsLikeExcelText = (bytes: Uint8Array, start: number, end: number): boolean =>
  end - start > 1 && bytes[start] === EQUALS && bytes[start + 1] === 0x22;

/** A row error is often no fault of the row, but of the way it was read. The options for that go before the other advice. */
export function withReadingAdvice(fault: Fault, cells: HeapRow, settings: InputSettings): Fault {
  const { code, value = "" } = fault;
  const isUnreadable = code === "bad-number" || code === "bad-date" || code === "bad-boolean";
  const advice = [
    !settings.excelText && hasCell(cells, startsLikeExcelText) && READ_EXCEL_TEXT,
    !settings.backslashEscapes &&
      (value === "\\N" || (code === "short-row" && textsOf(cells).at(-1)?.endsWith("\\"))) &&
      READ_BACKSLASHES,
    code === "long-row" && !settings.trim && textsOf(cells).some((cell) => /^[ \t]+"/.test(cell)) && TRIM_BEFORE_QUOTES,
    isUnreadable && NULL_WORD.test(value) && nullAdvice(settings)(value),
  ].filter((some): some is OptionAdvice => Boolean(some));
  return advice.length === 0 ? fault : withAdviceFirst(fault, advice);
}
