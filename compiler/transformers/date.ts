import { show } from "../../runtime/base/show.js";
import { helpers, js, literal } from "../code/code.js";
import { faults, heap, textOf } from "../code/symbols.js";
import { emitReading, emitWriting } from "../dates/emit.js";
import { checkReadable, type DatePattern, PatternFault, parseDatePattern } from "../dates/pattern.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Scope } from "../language/scope.js";
import { always, defineTransformer } from "../language/transformer.js";

const { DateReader } = helpers("values/date-reader", "DateReader");
const { NO_OFFSET } = helpers("values/calendar", "NO_OFFSET");

const { dateBeforeSerials, dateWithoutOffset, notDate } = faults("dateBeforeSerials", "dateWithoutOffset", "notDate");

function checked(text: string, span: Span, scope: Scope, check?: (pattern: DatePattern) => void): DatePattern[] {
  try {
    const pattern = parseDatePattern(text);
    check?.(pattern);
    return [pattern];
  } catch (error) {
    if (!(error instanceof PatternFault)) throw error;
    scope.report("bad-date-pattern", span, { pattern: show(text), cause: error.cause }, { hint: error.hint });
    return [];
  }
}

export const date = defineTransformer("date", {
  description:
    "Reads a date by the patterns in `from`, in order, and then as extended ISO 8601, and writes it as `to`. A date that does not exist is a row error, and the order of day and month is never guessed. " +
    "The clock time stays as written, whatever its offset; the machine's zone and locale play no part.\n\n" +
    "Patterns are Unicode (LDML) ones: `yyyy`, `yy` (1969 to 2068), `M`, `MMM`, `MMMM` (English, in any case), `d`, `EEE`, `EEEE`, `H`, `h` with `a`, `m`, `s`, `S` for fractions, `X` for an offset, and other letters in single quotes. " +
    "One letter reads one or two digits, and two letters exactly two. A missing day or month is 1. The pattern `excel` is a spreadsheet's serial number, in the 1900 system.",
  examples: [
    {
      yaml: '{ type: date, from: [d.M.yyyy, "MMM d, yyyy", excel] }',
      rows: [
        ["1.2.2024", "2024-02-01"],
        ["feb 29, 2024", "2024-02-29"],
        ["45351", "2024-02-29"],
        ["29.02.2023", { error: "bad-date" }],
      ],
    },
    { yaml: '{ type: date, to: "EEE d MMMM yy, h:mm a" }', rows: [["2024-03-04T15:30:00+09:00", "Mon 4 March 24, 3:30 PM"]] },
  ],
  skipsBlank: always,
  analyse({ from = [], to = "yyyy-MM-dd" }, scope) {
    const [written] = checked(to, scope.at("to"), scope);
    const spanOf = (index: number): Span => (typeof from === "string" ? scope.at("from") : scope.context.places.of(from, index));
    const read = [from]
      .flat()
      .flatMap((text, index) => checked(text, spanOf(index), scope, (pattern) => checkReadable(pattern, written)));
    return { data: { read, written: written! }, result: { isFilled: scope.input.isFilled } };
  },
  emit({ read, written }, value, out, place) {
    const reader = out.inputConstant("Reader", js`new ${DateReader}(${heap})`, "date");
    const text = textOf(value);
    const writes = (kind: string): boolean => written.tokens.some((token) => token.kind === kind);
    const isDate = out.locals.exact("isDate");
    return js`${reader}.load(${value});
      const ${isDate} =
        ${read.map((pattern) => js`(${emitReading(pattern, reader)}) || // ${pattern.text}`)}
        (${reader}.rewind() && ${reader}.iso() && ${reader}.isComplete());
      if (!${isDate}) ${out.fail(js`${notDate}(${text}, ${literal(read.map((pattern) => pattern.text))})`, place)}
      ${writes("offset") && js`if (${reader}.offset === ${NO_OFFSET}) ${out.fail(js`${dateWithoutOffset}(${text}, ${written.text})`, place)}`}
      ${writes("serial") && js`if (${reader}.year < 1900) ${out.fail(js`${dateBeforeSerials}(${text})`, place)}`}
      ${heap}.open();
      ${emitWriting(written, reader, out)}
      ${value} = ${heap}.close();`;
  },
});
