// node bench/agree.mjs [--seed N] [--runs N] [--rows N]
// Holds sort and groupBy against DuckDB, on random data. It needs npm run build and node bench/install.mjs.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { DuckDBInstance } from "@duckdb/node-api";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { CSVMAP, node } from "./race.mjs";
import { below, startFrom } from "./random.mjs";

const option = (fallback) => ({ type: "string", default: fallback });
const { values } = parseArgs({ options: { seed: option("1"), runs: option("20"), rows: option("20000") } });

const oneOf = (...options) => options[below(options.length)];
const some = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make);
const digits = (least, most) => some(least, most, () => below(10)).join("");
const two = (least, count) => String(least + below(count)).padStart(2, "0");
const day = () => `${oneOf(1899, 1969, 1970, 2024)}-${two(1, 12)}-${two(1, 28)}`;
const letters = (most) => some(1, most, () => oneOf(...'aabB1é,"ß～日📦')).join("");

/** For each column: a random cell, and how csvmap and DuckDB read it. */
const COLUMNS = {
  word: { cell: () => letters(2), formula: "word", sql: "word" },
  text: {
    cell: () => oneOf("", "", "a shared start ", "é".repeat(below(50) === 0 ? 140 : 1)) + letters(5),
    formula: "text",
    sql: "text",
  },
  small: { cell: () => `${below(30) - 10}${oneOf("", ".0", ".5", ".50")}`, formula: "number(small)", sql: "small::decimal(9, 2)" },
  amount: {
    cell: () => `${oneOf("", "-")}${1 + below(9)}${digits(0, oneOf(2, 4, 19))}${oneOf("", `.${digits(1, 6)}`)}`,
    formula: "number(amount)",
    sql: "amount::decimal(38, 6)",
  },
  day: { cell: day, formula: "date(day)", sql: "day::date" },
  instant: {
    cell: () => `${day()}T${two(0, 24)}:${oneOf("00", "30")}:00${oneOf("", ".5", ".025")}${oneOf("", "Z", "+05:30", "-11:00")}`,
    formula: "date(instant)",
    sql: "instant::timestamptz",
    isSortOnly: true,
  },
  flag: { cell: () => oneOf("true", "false"), formula: "not flag", sql: "not coalesce(flag::boolean, false)" },
};

/** csvmap writes the fewest digits. */
const shortest = (sql) => `regexp_replace(${sql}::varchar, '\\.?0*$', '')`;
const AGGREGATES = {
  "count()": "count(*)",
  "count(text)": "count(text)",
  "sum(amount)": shortest(`sum(${COLUMNS.amount.sql})`),
  "sum(if(small > 0, small))": shortest(`(sum(${COLUMNS.small.sql}) filter (${COLUMNS.small.sql} > 0))`),
  "min(amount)": shortest(`min(${COLUMNS.amount.sql})`),
  "max(amount)": shortest(`max(${COLUMNS.amount.sql})`),
  "if(count(small) > 0, avg(small) * count(small))": shortest(`sum(${COLUMNS.small.sql})`),
  "min(date(day))": "min(day::date)",
  "max(date(day))": "max(day::date)",
  "first(text)": "first(text order by place) filter (text is not null)",
  "last(text)": "last(text order by place) filter (text is not null)",
  'joined(word, "|")': "string_agg(word, '|' order by place)",
};

/** A mapping, and a query on the table `input` that should give the same rows. */
function drawJob() {
  const all = Object.values(COLUMNS);
  const kind = oneOf("sort", "first", "first", "all");
  const order = some(kind === "sort" ? 1 : 0, 3, () => ({ ...oneOf(...all), order: oneOf("asc", "desc") }));
  const sort = order.length > 0 ? order.map(({ formula, order }) => ({ by: `= ${formula}`, order })) : undefined;
  const orderBy = [...order.map(({ sql, order }) => `${sql} ${order} nulls last`), "id::int"];
  const sorted = `(select *, row_number() over (order by ${orderBy}) place from input)`;
  if (kind === "sort") return { mapping: { sort, copy: true }, query: `select * exclude (place) from ${sorted} order by place` };

  const keys = some(0, 2, () => oneOf(...all.filter(({ isSortOnly }) => !isSortOnly)));
  const [groupBy, keySql] = [
    { cols: keys.map(({ formula }) => `= ${formula}`), write: kind },
    keys.map(({ sql }) => sql).join() || "id is null",
  ];
  if (kind === "all") {
    const columns = { id: "id", at: "= rowInGroup()", size: "= count()", balance: "= runningSum(amount)" };
    const balance = shortest(`coalesce(sum(${COLUMNS.amount.sql}) over upTo, 0)`);
    const query = `select id, row_number() over upTo, count(*) over whole, ${balance} from ${sorted}
      window whole as (partition by ${keySql}), upTo as (partition by ${keySql} order by place) order by min(place) over whole, place`;
    return { mapping: { sort, groupBy, columns }, query };
  }
  const columns = { id: "id", ...Object.fromEntries(Object.keys(AGGREGATES).map((formula, at) => [`total${at}`, `= ${formula}`])) };
  const query = `select first(id order by place), ${Object.values(AGGREGATES)} from ${sorted} group by ${keySql} order by min(place)`;
  return { mapping: { sort, groupBy, columns }, query };
}

const folder = mkdtempSync(join(tmpdir(), "csvmap-agree-"));
const [mappingFile, input, ours, theirs] = ["m.yaml", "input.csv", "csvmap.csv", "duckdb.csv"].map((name) => join(folder, name));
const connection = await (await DuckDBInstance.create()).connect();
await connection.run("set TimeZone = 'UTC'");

let compared = 0;
for (let seed = Number(values.seed); seed < Number(values.seed) + Number(values.runs); seed++) {
  startFrom(Math.imul(seed, 0x9e3779b1) | 1);
  const { mapping, query } = drawJob();
  const row = (_, id) => [id, ...Object.values(COLUMNS).map(({ cell }) => (below(12) === 0 ? "" : cell()))];
  writeFileSync(input, stringify([["id", ...Object.keys(COLUMNS)], ...Array.from({ length: Number(values.rows) }, row)]));
  writeFileSync(mappingFile, JSON.stringify({ version: 2, ...mapping }, null, 1));
  node(CSVMAP, "run", mappingFile, input, "-o", ours);
  const table = `read_csv('${input}', header = true, all_varchar = true, delim = ',', quote = '"', escape = '"')`;
  await connection.run(`copy (with input as (from ${table}) ${query}) to '${theirs}' (header, format csv)`);
  const [got, expected] = [ours, theirs].map((path) =>
    parse(readFileSync(path), { from: 2 }).map((cells) => JSON.stringify(cells)),
  );
  const differing = (got.length > expected.length ? got : expected).findIndex((_, at) => got[at] !== expected[at]);
  if (differing >= 0) {
    console.error(`Seed ${seed} differs in row ${differing + 1}. The files are in ${folder}.`);
    console.error(`csvmap: ${got[differing]}\nDuckDB: ${expected[differing]}`);
    process.exit(1);
  }
  compared += got.length;
}
rmSync(folder, { recursive: true });
console.log(`csvmap and DuckDB agree on ${values.runs} mappings, and all ${compared} rows that they write.`);
