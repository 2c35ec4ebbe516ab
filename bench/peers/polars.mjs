import pl from "nodejs-polars";
import { COUNTRIES, delimiter, input, LEFT_OUT, output, productsFile, REGIONS, secondOutput, workload } from "./shared.mjs";

const { col, lit } = pl;
const table = pl.scanCSV(input, { inferSchemaLength: 0, sep: delimiter });
const FOLDS = [
  ["[éè]", "e"],
  ["ñ", "n"],
  ["ü", "u"],
  ["ç", "c"],
  ["[^\\w\\s-]", ""],
  ["[-_\\s]+", "-"],
];
const slug = FOLDS.reduce((text, [find, replace]) => text.str.replaceAll(find, replace), col("name").str.toLowerCase());
const as = (columns) =>
  Object.entries(columns).map(([name, value]) => (typeof value === "string" ? col(value) : value).alias(name));
const reshape = () =>
  table.select(
    ...as({
      SKU: "sku",
      Title: "name",
      Body: "description",
      Vendor: "brand",
      Price: "price",
      Currency: lit("EUR"),
      id: "id",
      country: "country",
    }),
  );

// Four digits after the point hold every product below exactly.
const exact = (value) => value.cast(pl.Decimal(18, 4));
const fixed = (text) => exact(lit(text));
const inCents = (value) => value.round(2, "halfawayfromzero").cast(pl.Decimal(18, 2));
const price = col("price").cast(pl.Decimal(18, 2));

const amount = col("amount").cast(pl.Decimal(18, 3), false);
const amounts = (rows = table) => rows.select(col("id"), inCents(amount.mul(col("qty").cast(pl.Decimal(18, 0)))).alias("total"));

function totalsBy(key) {
  const grouped = table.groupBy(key, true).agg(...as({ bookings: col("amount").count(), total: amount.sum() }));
  return grouped.withColumns(pl.when(col("bookings").gt(0)).then(col("total")).otherwise(lit(null)).alias("total"));
}

const plans = {
  amounts,
  odd: amounts,
  rejects: () => amounts(table.filter(col("amount").isNull().or(amount.isNotNull()))),
  totals: () => totalsBy("account"),
  "few-groups": () => totalsBy("qty"),
  "many-groups": () => totalsBy("account"),
  sort: () => table.sort({ by: [col("country"), col("price").cast(pl.Float64)], descending: [false, true], maintainOrder: true }),
  formula() {
    const net = col("net");
    const sale = pl.maxHorizontal([net.sub(fixed("50")), net.mul(fixed("0.85"))]).add(fixed("4.90"));
    const columns = as({ id: "id", sku: "sku", gross: inCents(net.mul(fixed("1.19"))), sale: inCents(sale) });
    return table.withColumns(exact(col("price")).alias("net")).select(...columns);
  },
  choices() {
    const pick = (value, otherwise) =>
      col("country").replaceStrict(
        REGIONS.map(([country]) => country),
        REGIONS.map(value),
        otherwise,
      );
    const band = pl
      .when(price.gtEq(lit(500)))
      .then(lit("high"))
      .when(price.gtEq(lit(100)))
      .then(lit("middle"))
      .otherwise(lit("low"));
    const columns = as({
      ref: pl.concatString([lit("P-"), col("id").str.padStart(8, "0")], ""),
      label: pl.concatString(
        [col("brand").str.toUpperCase(), pl.concatString([col("name"), col("colour"), col("size")], " / ", true)],
        ", ",
      ),
      band,
      region: pick(([, region]) => region, "Other"),
      gross: inCents(exact(col("price")).mul(exact(pick(([, , duty]) => duty, "0")).add(fixed("1")))),
    });
    return table.filter(col("size").neq(lit("XXL"))).select(...columns);
  },
  expand: () => table.select(col("id"), col("sku").str.split("-").alias("part"), col("name"), col("price")).explode("part"),
  distinct: () =>
    table
      .select("id", "product", "size", "name", "price")
      .unique({ subset: ["product", "size"], keep: "first", maintainOrder: true }),
  aggregate: () =>
    table
      .groupBy("product", true)
      .agg(...as({ name: col("name").first(), variants: col("sku").count(), total: price.sum(), cheapest: price.min() })),
  reshape,
  quoted: reshape,
  ndjson: reshape,
  catalog: () =>
    table.withRowIndex("line", 1).select(
      ...as({
        line: "line",
        SKU: col("sku").str.toUpperCase(),
        handle: slug,
        email: col("contact").str.toLowerCase(),
        date: col("updated").str.replace("^(\\d\\d)\\.(\\d\\d)\\.(\\d{4})$", "$3-$2-$1"),
        origin: col("country").replaceStrict([...COUNTRIES.keys()], [...COUNTRIES.values()], lit("Other")),
        shade: col("colour").fillNull("natural"),
        key: pl.concatString([col("product").str.padStart(9, "0"), col("size")], "-"),
        name: "name",
        price: "price",
        description: "description",
      }),
    ),
  ledger: () =>
    table
      .filter(col("Status").eq(lit("Gebucht")))
      .withColumns(col("Betrag").str.replaceAll(".", "", true).str.replace(",", ".", true).cast(pl.Decimal(18, 2)).alias("amount"))
      .select(
        ...as({
          id: "Nr",
          date: col("Datum").str.strptime(pl.Date, "%d.%m.%Y"),
          payee: col("Name").str.strip(),
          memo: "Text",
          amount: "amount",
          kind: pl.when(col("amount").lt(0)).then(lit("expense")).otherwise(lit("income")),
          debit: col("Lastschrift").eq(lit("ja")),
        }),
      ),
  wide: () => table.select(pl.exclude(LEFT_OUT), pl.concatString([col("c3"), col("c50")], "-").alias("code")),
  scripts: () =>
    table.select(col("id"), col("russian").str.toLowerCase(), col("greek").str.toUpperCase(), col("japanese").str.toUpperCase()),
  regexps: () =>
    table.select(
      ...as({
        id: "id",
        domain: col("contact").str.replace("^(?:\\w+\\.)*\\w+@((?:\\w+\\.)+)(com|org|net|\\w\\w)$", "$2:$1"),
        name: col("name").str.replace("^(\\S+) (.+?) (\\d+)$", "$2 $3 ($1)"),
        text: col("description").str.replaceAll("(?: (?:and|with|for|that))+ ", " + "),
      }),
    ),
  lookup() {
    const products = pl.readCSV(productsFile, REGIONS, { inferSchemaLength: 0 }).lazy();
    const joined = table.select("id", "sku", "price", "product").withRowIndex("row").join(products, { on: "product", how: "left" });
    return joined.sort("row").select(col("id"), col("sku"), col("price"), col("category").fillNull("Other"));
  },
  articles: () => table.select(col("title").str.toUpperCase(), col("id"), col("body")),
};

if (workload === "variants") {
  const rows = await table.withColumns(slug.alias("handle"), col("id").cumCount().over("product").alias("variant")).collect();
  rows.select("handle", "variant", "sku", "colour", "size", "description").writeCSV(output);
  rows.select("handle", "variant", "price", "country").writeCSV(secondOutput);
} else {
  await plans[workload]()
    [workload === "ndjson" ? "sinkNdJson" : "sinkCSV"](output, { maintainOrder: true })
    .collect({ streaming: true });
}
