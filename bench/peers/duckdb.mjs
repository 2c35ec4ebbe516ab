import { DuckDBInstance } from "@duckdb/node-api";
import { COUNTRIES, delimiter, input, LEFT_OUT, output, productsFile, REGIONS, secondOutput, workload } from "./shared.mjs";

const read = (path) =>
  `read_csv('${path}', header = true, all_varchar = true, delim = '${delimiter}', quote = '"', escape = '"'${workload === "odd" ? ", null_padding = true" : ""})`;
const table = read(input);
const slug = String.raw`regexp_replace(regexp_replace(strip_accents(lower(name)), '[^\w\s-]', '', 'g'), '[-_\s]+', '-', 'g')`;
const reshape = `select sku SKU, name Title, description Body, brand Vendor, price Price, 'EUR' Currency, id, country from ${table}`;

const amounts = `select id, round(amount::decimal(14, 3) * qty::decimal(4, 0), 2) total from ${table}`;

const scatteredTotals = (key) =>
  `select ${key}, count(amount) bookings, sum(amount::decimal(14, 3)) total from ${table} group by ${key} order by min(id::int)`;

const queries = {
  amounts,
  odd: amounts,
  rejects: `${amounts} where amount is null or try_cast(amount as decimal(14, 3)) is not null`,
  totals: `select account, count(amount) bookings, sum(amount::decimal(14, 3)) total from ${table} group by account order by account::int`,
  "few-groups": scatteredTotals("qty"),
  "many-groups": scatteredTotals("account"),
  sort: `select * from ${table} order by country, price::decimal(9, 2) desc, id::int`,
  reshape,
  quoted: reshape,
  ndjson: reshape,
  catalog: String.raw`select row_number() over () line, case when trim(sku) <> '' then upper(sku) else error('required') end SKU,
    ${slug} handle, lower(contact) email, regexp_replace(updated, '^(\d\d)\.(\d\d)\.(\d{4})$', '\3-\2-\1') date,
    case country ${[...COUNTRIES].map(([code, name]) => `when '${code}' then '${name}'`).join(" ")} else 'Other' end origin,
    coalesce(colour, 'natural') shade, lpad(product, 9, '0') || '-' || size "key", name, price, description from ${table}`,
  ledger: `select Nr id, strptime(Datum, '%d.%m.%Y')::date date, trim(Name) payee, Text memo,
    replace(replace(Betrag, '.', ''), ',', '.')::decimal(18, 2) amount, case when amount < 0 then 'expense' else 'income' end kind,
    Lastschrift = 'ja' debit from ${table} where Status = 'Gebucht'`,
  wide: `select * exclude (${LEFT_OUT}), c3 || '-' || c50 code from ${table}`,
  scripts: `select id, lower(russian) russian, upper(greek) greek, upper(japanese) japanese from ${table}`,
  regexps: String.raw`select id, regexp_replace(contact, '^(?:\w+\.)*\w+@((?:\w+\.)+)(com|org|net|\w\w)$', '\2:\1') "domain",
    regexp_replace(name, '^(\S+) (.+?) (\d+)$', '\2 \3 (\1)') "name",
    regexp_replace(description, '(?: (?:and|with|for|that))+ ', ' + ', 'g') "text" from ${table}`,
  lookup: `select id, sku, price, coalesce(category, 'Other') category from ${table} left join ${read(productsFile)} using (product) order by id::int`,
  formula: `select id, sku, round(net * 1.19, 2) gross, round(greatest(net - 50, net * 0.85) + 4.90, 2) sale
    from (select id, sku, price::decimal(9, 2) net from ${table})`,
  choices: `select 'P-' || lpad(id, 8, '0') "ref", upper(brand) || ', ' || concat_ws(' / ', name, colour, size) "label",
    case when price::decimal(9, 2) >= 500 then 'high' when price::decimal(9, 2) >= 100 then 'middle' else 'low' end band,
    case country ${REGIONS.map(([country, region]) => `when '${country}' then '${region}'`).join(" ")} else 'Other' end region,
    round(price::decimal(9, 2) * (1 + case country ${REGIONS.map(([country, , duty]) => `when '${country}' then ${duty}`).join(" ")} else 0 end), 2) gross
    from ${table} where size <> 'XXL'`,
  expand: `select id, unnest(string_split(sku, '-')) part, name, price from ${table}`,
  distinct: `select id, product, size, name, price from ${table}
    qualify row_number() over (partition by product, size order by id::int) = 1 order by id::int`,
  aggregate: `select product, any_value(name) "name", count(sku) variants, sum(price::decimal(9, 2)) total, min(price::decimal(9, 2)) cheapest
    from ${table} group by product order by product::int`,
  articles: `select upper(title) title, id, body from ${table}`,
};

const connection = await (await DuckDBInstance.create()).connect();
const save = (query, path) =>
  connection.run(`copy (${query}) to '${path}' (${workload === "ndjson" ? "format json" : "header, format csv"})`);
if (workload === "variants") {
  await connection.run(`create table mapped as select ${slug} handle, row_number() over (partition by product order by id::int) variant,
    sku, colour, size, description, price, country from ${table} order by id::int`);
  await save("select handle, variant, sku, colour, size, description from mapped", output);
  await save("select handle, variant, price, country from mapped", secondOutput);
} else await save(queries[workload], output);
