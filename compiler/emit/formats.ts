// Which of the runtime's readers a mapper carries.

import { headerTexts } from "../../runtime/base/names.js";
import { settleInput } from "../../runtime/options/settle.js";
import { type Code, helpers, js, literal } from "../code/code.js";
import type { Plan } from "../language/plan.js";
import type { Slots } from "./slots.js";

const { readCsv } = helpers("read/full-reader", "readCsv");
const { leanReader, leanSearchingReader } = helpers("read/lean-reader", "leanReader", "leanSearchingReader");
const { withReadingAdvice: advise } = helpers("read/row-advice", "withReadingAdvice");
const { readRecords } = helpers("read/any-records", "readRecords");
const { TableEnd } = helpers("read/table-end", "TableEnd");
const { dialectScan } = helpers("simd/sets", "dialectScan");
const { readCsvOrWorkbook } = helpers("workbook/reader", "readCsvOrWorkbook");
const { rereadingsOf } = helpers("bind/rereadings", "rereadingsOf");
const { slicesOf } = helpers("workbook/slices", "slicesOf");
const { numbersAmongRejects } = helpers("faults/catalogue/workbooks", "numbersAmongRejects");
const { positionsRead, positionsReadBy } = helpers("bind/positions-read", "positionsRead", "positionsReadBy");

/** The parts that the mapping's own options need. */
function leanReaderOf({ input, groupColumns }: Plan): Code {
  const { header, columns, aliases, stopAt, skipFooter, delimiter = ",", escape: escapeMark, comment, trim } = settleInput(input);
  const isKnownByNames = header && groupColumns.every(({ required }) => headerTexts(columns ?? required, aliases).length > 0);
  const isOnFirstLine = isKnownByNames && !input.skipLines && !input.backslashEscapes;
  const parts = {
    TableEnd: stopAt !== undefined || skipFooter ? TableEnd : undefined,
    dialectScan: Buffer.byteLength(delimiter) > 1 || escapeMark || comment || trim ? dialectScan : undefined,
  };
  return js`/* @__PURE__ */ ${isOnFirstLine ? leanReader : leanSearchingReader}(${literal(parts)})`;
}

export function formatsOf(plan: Plan, slots: Slots): object {
  const { isLean, hasWorkbooks, columnsWithOtherPoint, filling } = plan;
  if (isLean) return { read: leanReaderOf(plan) };
  if (!hasWorkbooks) return { read: readCsv, readRecords, positionsRead, advise, rereadingsOf };
  const filled = [...filling.read, ...filling.written].map((step) => slots.step(step));
  return {
    ...{ read: readCsvOrWorkbook, readCsv, slicesOf, readRecords, positionsRead, advise, rereadingsOf },
    warnOfRejects: columnsWithOtherPoint.size > 0 ? numbersAmongRejects : undefined,
    positionsFilled: filled.length > 0 ? js`/* @__PURE__ */ ${positionsReadBy}(${literal(filled)})` : undefined,
  };
}
