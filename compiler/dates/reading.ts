import { show } from "../../runtime/base/show.js";
import type { Place } from "../../runtime/faults/fault.js";
import { type Code, helpers, js, literal } from "../code/code.js";
import { faults, heap, textOf, Value } from "../code/symbols.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Emitter } from "../language/expression.js";
import type { Scope } from "../language/scope.js";
import { dateReader, emitReading, type ReadingRules } from "./emit.js";
import { type DatePattern, PatternFault, parseDatePattern } from "./pattern.js";

const { trimmingThatHelps } = helpers("values/trim-advice", "trimmingThatHelps");
const { notDate } = faults("notDate");

export interface DateReading extends ReadingRules {
  /** ISO 8601 is tried after these. */
  readonly read: readonly DatePattern[];
}

/** `check` throws what is wrong with the pattern, and returns what is doubtful. */
export function checkedPattern(
  text: string,
  span: Span,
  scope: Scope,
  check: (pattern: DatePattern) => PatternFault | undefined,
): DatePattern[] {
  try {
    const pattern = parseDatePattern(text);
    const doubt = check(pattern);
    if (doubt) scope.report("doubtful-date-pattern", span, { pattern: show(text), cause: doubt.cause }, { hint: doubt.hint });
    return [pattern];
  } catch (error) {
    if (!(error instanceof PatternFault)) throw error;
    scope.report("bad-date-pattern", span, { pattern: show(text), cause: error.cause }, { hint: error.hint });
    return [];
  }
}

/** Declares a function that reads a value into the date reader, and tells whether it is a date. */
function declareReading(reading: DateReading, out: Emitter): Code {
  const reader = dateReader(out);
  const name = out.names.camel(out.subject, "IsDate");
  out.inputFunction(js`function ${name}(value: ${Value}): boolean {
    ${reader}.load(value);
    return (
      ${reading.read.map((pattern) => js`(${emitReading(pattern, reading, out)}) || // ${pattern.text}`)}
      (${reader}.rewind() && ${reader}.iso() && ${reader}.isComplete())
    );
  }`);
  return name;
}

/** A statement that reads the value into the date reader, or else throws the row's error. */
export function emitDateReading(reading: DateReading, value: Code, place: Place, out: Emitter): Code {
  const isDate = declareReading(reading, out);
  const patterns = literal(reading.read.map((pattern) => pattern.text));
  const trimming = js`${trimmingThatHelps}(${heap}, [${value}], (trimmed) => trimmed.every(${isDate}))`;
  return js`if (!${isDate}(${value})) ${out.fail(js`${notDate}(${textOf(value)}, ${patterns}, ${trimming})`, place)}`;
}
