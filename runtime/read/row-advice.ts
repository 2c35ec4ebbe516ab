import { leaveOutTotal, READ_BACKSLASHES, READ_EXCEL_TEXT, readAsNull, TRIM_BEFORE_QUOTES } from "../faults/catalogue/layout.js";
import { Fault, type OptionAdvice } from "../faults/fault.js";
import type { InputSettings } from "../options/settle.js";
import { looksLikeTotal } from "./shapes.js";

const NULL_WORD = /^(NULL|null|NA|N\/A|n\/a|#N\/A|None|NaN|nil)$/;

/** A row error is often no fault of the row, but of the way it was read. The options for that go before the other advice. */
export function withReadingAdvice(fault: Fault, cells: readonly string[], settings: InputSettings): Fault {
  const { code, value = "" } = fault;
  const isUnreadable = code === "bad-number" || code === "bad-date" || code === "bad-boolean";
  const advice = [
    looksLikeTotal(cells) && leaveOutTotal(settings.skipFooter),
    !settings.excelText && cells.some((cell) => cell.startsWith('="')) && READ_EXCEL_TEXT,
    !settings.backslashEscapes && (value === "\\N" || (code === "short-row" && cells.at(-1)?.endsWith("\\"))) && READ_BACKSLASHES,
    code === "long-row" && !settings.trim && cells.some((cell) => /^[ \t]+"/.test(cell)) && TRIM_BEFORE_QUOTES,
    isUnreadable && NULL_WORD.test(value) && readAsNull([...(settings.nullValues ?? []), value]),
  ].filter((some): some is OptionAdvice => Boolean(some));
  if (advice.length === 0) return fault;
  // Cutting such a row short would hide what is wrong with it.
  const others = fault.advice.filter((some) => typeof some === "string" || !some.set["input.longRows"]);
  return new Fault({ ...fault, advice: [...advice, ...others] });
}
