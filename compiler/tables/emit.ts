import { type Code, helpers, join, js, literal } from "../code/code.js";
import { ABSENT, heap, state, texts, Value } from "../code/symbols.js";
import type { Constants, Emitter } from "../language/expression.js";
import type { Swap, Table } from "../language/values.js";

const { caselessKeywordTable, keywordTable } = helpers("values/keyword-table", "caselessKeywordTable", "keywordTable");
const { exactTable } = helpers("values/exact-table", "exactTable");
const { byBytes } = helpers("values/small-table", "byBytes");
const { caselessPatternTable, patternTable } = helpers("values/pattern-table", "caselessPatternTable", "patternTable");
const { namedTable } = helpers("values/lookup-file", "namedTable");
const { readCsvOrWorkbook } = helpers("workbook/reader", "readCsvOrWorkbook");
const { readCsv } = helpers("read/full-reader", "readCsv");
const { leanSearchingReader } = helpers("read/lean-reader", "leanSearchingReader");
const { lower, upper, TO_LOWER, TO_UPPER } = helpers("values/casing", "lower", "upper", "TO_LOWER", "TO_UPPER");
const { joinKey } = helpers("values/lookup-table", "joinKey");

/** A table with more entries is written in blocks. */
const MOST_READABLE_ENTRIES = 500;
const BLOCK_ENTRIES = 2000;

export const isLarge = ({ entries }: Table): boolean => entries.length > MOST_READABLE_ENTRIES;

export function blocksOf(table: Table): readonly string[] {
  const { entries } = table;
  if (!isLarge(table)) return entries;
  return Array.from({ length: Math.ceil(entries.length / BLOCK_ENTRIES) }, (_, block) =>
    entries.slice(block * BLOCK_ENTRIES, (block + 1) * BLOCK_ENTRIES).join("\n"),
  );
}

const BUILDERS = {
  keyword: keywordTable,
  caselessKeyword: caselessKeywordTable,
  pattern: patternTable,
  caselessPattern: caselessPatternTable,
};

export function tableBuilder({ search }: Table): Code {
  return search === undefined ? exactTable : BUILDERS[search];
}

/** What reads a table that the caller gives. It may lack a header, and so must be found by its shape. */
function tableReader({ isLean, hasWorkbooks }: Constants): Code {
  if (isLean) return js`/* @__PURE__ */ ${leanSearchingReader}()`;
  return hasWorkbooks ? readCsvOrWorkbook : readCsv;
}

/** This run's way into one of the plan's tables, or into the one that the caller has given for it. */
export function searchOf(table: number, swap: Swap | undefined, out: Emitter): Code {
  if (!swap) return out.inputConstant("Table", js`${out.table(table)}(${heap})`, out.plan.tables[table]!.hint);
  const { name, shape, mustBeGiven } = swap;
  const read = tableReader(out.plan);
  const described = out.moduleConstant("SHAPE", literal({ ...shape, build: tableBuilder(out.plan.tables[table]!), read }), name);
  const named = js`${namedTable}(${join([state, literal(name), described, !mustBeGiven && out.table(table)], ", ")})`;
  return out.once(named.text, () => {
    out.swappable(name, named);
    return out.inputConstant("Table", named, name);
  });
}

/** As the keys of a table with `ignoreCase` are. */
export const foldedKey = (key: Code): Code => js`${lower}(${heap}, ${upper}(${heap}, ${key}))`;
export const foldedKeys = (keys: Code): Code => js`${texts}.changeCase(${texts}.changeCase(${keys}, ${TO_UPPER}), ${TO_LOWER})`;

/** One value that is equal for two rows only if all of these are. */
export function keyOfAll(values: readonly Code[]): Code {
  return values.length === 1 ? values[0]! : js`${joinKey}(${heap}, ${literal(values)})`;
}

/** The same for a batch. */
export function keysOfAll(vectors: readonly Code[]): Code {
  return vectors.length === 1 ? vectors[0]! : js`${texts}.joinKey(${join(vectors, ", ")})`;
}

/** A function that finds a key among a few values that are already in the heap. */
export function smallTable(entries: readonly (readonly [key: string, value: string | null])[], out: Emitter): Code {
  const pairs = entries.map(([key, value]) => js`[${key}, ${value === null ? ABSENT : js`${heap}.constant(${value})`}],`);
  const table = js`new Map<string, ${Value}>([
    ${pairs}
  ])`;
  return out.inputConstant("Table", js`${byBytes}(${heap}, ${table})`);
}
