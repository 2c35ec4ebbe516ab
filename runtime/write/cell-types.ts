import { type CellType, SimdForm } from "../contracts/output.js";
import { inexactNumber } from "../faults/catalogue/cells.js";
import { byteLength } from "../memory/heap.js";
import { listItems } from "../memory/lists.js";
import { isBlank, toText } from "../memory/text.js";

/** A double holds any decimal this short. */
const SURE_DIGITS = 15;

const significantDigits = (text: string): string => text.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "");

/** A type whose blanks are null. */
function nullable(literal: (text: string) => string, parse: (text: string) => unknown, simdForm: CellType["simdForm"]): CellType {
  return {
    simdForm,
    literal: (heap, cell) => (isBlank(heap, cell) ? "null" : literal(toText(heap, cell))),
    parse: (heap, cell) => (isBlank(heap, cell) ? null : parse(toText(heap, cell))),
    check() {},
  };
}

export function booleanCells(): CellType {
  return { ...nullable(String, (text) => text === "true", SimdForm.literal), kind: "boolean" };
}

export function textOrNullCells(): CellType {
  return { ...nullable(JSON.stringify, String, SimdForm.textOrNull), isText: true };
}

/** For a date that stays text in row objects. */
export function isoDateCells(): CellType {
  return { ...nullable(JSON.stringify, String, SimdForm.textOrNull), kind: "date" };
}

/** It takes the marks that the column is written with. */
export function numberCells(point: string, thousands?: string): CellType {
  const literal = (text: string): string => (thousands ? text.replaceAll(thousands, "") : text).replace(point, ".");
  const isPlain = !thousands && (point === "." || point === ",");
  return {
    ...nullable(literal, (text) => Number(literal(text)), isPlain ? SimdForm.literal : undefined),
    kind: "number",
    check(heap, cell, column) {
      if (byteLength(heap, cell) <= SURE_DIGITS) return;
      const text = toText(heap, cell);
      const number = Number(literal(text));
      const isExact = Number.isFinite(number) && significantDigits(number.toExponential()) === significantDigits(text);
      if (!isExact) throw inexactNumber(text).at({ column });
    },
  };
}

/** Writes checked ISO 8601 in the one form that every `Date` must read. Without an offset it is UTC. */
function toDate(text: string): Date {
  const [, day, clock = "00:00", fraction = "", hours, minutes = "00"] =
    /^(.{10})(?:.([\d:]+)(?:[.,](\d+))?(?:([+-]\d\d):?(\d\d)?)?)?/.exec(text)!;
  return new Date(`${day}T${clock.padEnd(8, ":00")}.${fraction.padEnd(3, "0").slice(0, 3)}${hours ? `${hours}:${minutes}` : "Z"}`);
}

export function dateCells(): CellType {
  return { ...nullable(JSON.stringify, toDate, SimdForm.textOrNull), kind: "date" };
}

/** Without a type, the items are text. */
export function listCells(item?: CellType): CellType {
  return {
    isText: true,
    simdForm: undefined,
    literal: (heap, cell) =>
      `[${listItems(heap, cell).map((value) => item?.literal(heap, value) ?? JSON.stringify(toText(heap, value)))}]`,
    parse: (heap, cell) => listItems(heap, cell).map((value) => (item ? item.parse(heap, value) : toText(heap, value))),
    check(heap, cell, column) {
      if (item) for (const value of listItems(heap, cell)) item.check(heap, value, column);
    },
  };
}
