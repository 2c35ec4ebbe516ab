// Names that people bring from other tools, and what to write instead. A spelling's nearest neighbour would mislead here.

const simplified = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");

export function hintsByName(table: Readonly<Record<string, string>>): (name: string) => string | undefined {
  const byName = new Map(
    Object.entries(table).flatMap(([names, hint]) => names.split(" ").map((name) => [simplified(name), hint])),
  );
  return (name) => byName.get(simplified(name));
}

export const transformerMeant = hintsByName({
  "toUpperCase toUpper uppercase ucase": "write upper",
  "toLowerCase toLower lowercase lcase": "write lower",
  "capitalize capitalise title proper initcap": "write titleCase",
  "round toFixed fixed": "write number: { scale: 2 }, or use round() in a formula",
  "concat concatenate combine merge": 'write join: [a, b], or template: "{a} {b}"',
  "multiply divide subtract add math calc calculate expr expression abs": "write formula, as in formula: price * 1.19",
  "sum min max count avg average": "write formula for the columns of one row, or aggregate for the rows of a group",
  "int integer float decimal parseInt parseFloat toNumber": "write number",
  "coalesce ifnull nvl": "write default, or fallback",
  "map dict translate vlookup": "write lookup: { values: { A: active } }",
  "if when switch": "write case",
  "strip ltrim rtrim": "write trim",
  "substr slice left right mid": "write substring",
  "pad padStart padLeft lpad zfill": "write multipartString, with size and pad on a part",
  "format prefix suffix append prepend": 'write template, where {} is the current value, as in template: "SKU-{}"',
  "value literal static": "write constant",
  "from source fromCol rename": "an entry starts with the name of its source, as in sku: [Article, upper]",
});

export const stepKeyMeant = hintsByName({ "from source src col column": "write fromCol", "to target dest name": "write toCol" });

export const conditionKeyMeant = hintsByName({
  "notEquals notEqual ne neq isNot": "write not: { equals: … }",
  notIn: "write not: { in: […] }",
  "notBlank notEmpty filled exists": "write blank: false",
  "notContains excludes": "write not: { contains: … }",
  notMatches: "write not: { matches: … }",
  and: "write all",
  or: "write any",
});

export const topKeyMeant = hintsByName({
  "sortBy orderBy order": "write sort, which needs version: 2",
  group: "write groupBy, which needs version: 2, or groupColumn for rows that are neighbours",
  having: "write a filter under then",
  "unique dedupe": "write distinct",
  where: "write filter",
  "explode unpivot melt": "write expand",
});
