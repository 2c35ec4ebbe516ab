import { type Code, helpers, js, literal } from "../code/code.js";
import { heap } from "../code/symbols.js";
import type { Table } from "../language/values.js";

const { caselessKeywordTable, keywordTable } = helpers("values/keyword-table", "caselessKeywordTable", "keywordTable");
const { joinKey } = helpers("values/lookup-table", "joinKey");

/** The function that builds a table, unless it is the usual one. */
export function tableBuilder({ search }: Table): Code | undefined {
  return search && (search === "keyword" ? keywordTable : caselessKeywordTable);
}

/** One value that is equal for two rows only if all of these are. */
export function keyOfAll(values: readonly Code[]): Code {
  return values.length === 1 ? values[0]! : js`${joinKey}(${heap}, ${literal(values)})`;
}
