import type { TableShape } from "../../runtime/values/lookup-file.js";
import { unpackEntry } from "../../runtime/values/lookup-table.js";
import type { SpecOf } from "../../schema/transformers.js";
import { type Code, helpers, js, literal } from "../code/code.js";
import { batch, faults, heap, textOf } from "../code/symbols.js";
import type { Emitter } from "../language/expression.js";
import { hasOneOf } from "../language/keys.js";
import { isPlainOrBlank, PLAIN_ORIGIN } from "../language/known.js";
import type { Scope } from "../language/scope.js";
import { defineTransformer } from "../language/transformer.js";
import { foldedKey, foldedKeys, keyOfAll, keysOfAll, searchOf, smallTable } from "../tables/emit.js";
import { checkTableMarks, loadTable } from "../tables/load.js";

const { MISS } = helpers("values/lookup-table", "MISS");
const { trimmingThatHelps } = helpers("values/trim-advice", "trimmingThatHelps");
const { entriesByBytes } = helpers("values/small-table", "entriesByBytes");
const { lookUp } = helpers("batch/tables", "lookUp");

const { lookupMiss } = faults("lookupMiss");

/** Such a table is built again for each input. */
const MOST_SMALL_ENTRIES = 64;

interface Lookup {
  readonly table: number;
  readonly kind: "small" | "exact" | "keywords";
  readonly shape: TableShape;
  readonly name: string | undefined;
  /** The key is its arguments, and not the current value. */
  readonly hasKeys: boolean;
  readonly missingValue: string | null | undefined;
  readonly isInFallback: boolean;
}

/** Nothing if the keys do not go together, which is then reported. */
function shapeOf(spec: SpecOf<"lookup">, scope: Scope): TableShape | undefined {
  const { keyCol, keyCols, fromCols, valueCol, file, values, header, csvDelimiter: delimiter, csvQuote: quote, ignoreCase } = spec;
  const refuse = (key: string, cause: string): undefined => void scope.report("bad-value", scope.at(key), { cause });
  if (!hasOneOf(scope.context, spec, "lookup", ["file", "values"])) return undefined;
  if (spec.match === "contains" && keyCols) return refuse("match", "match: contains searches one value, so it takes no keyCols");
  if (values && !Array.isArray(values)) {
    const stray = Object.entries({ keyCol, keyCols, fromCols, valueCol, header }).find(([, given]) => given !== undefined);
    if (stray) return refuse(stray[0], `a map of values has no columns, so it takes no ${stray[0]}`);
    return { keys: [0], value: 1, header: false, delimiter, quote, ignoreCase };
  }
  const hasKey = hasOneOf(scope.context, spec, "lookup", ["keyCol", "keyCols"]);
  if (!hasOneOf(scope.context, spec, "lookup", ["valueCol"]) || !hasKey || valueCol === undefined) return undefined;
  if (keyCols?.length !== fromCols?.length)
    return refuse(fromCols ? "fromCols" : "keyCols", "keyCols and fromCols go together, and must be equally long");

  const keys = keyCols ?? [keyCol!];
  const hasNames = [...keys, valueCol].some((column) => typeof column === "string");
  if (file !== undefined && hasNames && header === false)
    return refuse("header", "a table without a header has no column names; give its columns as indexes from 0");
  if (values && !hasNames && header === undefined && !scope.context.compat)
    scope.report("first-row-is-header", scope.at("values"), {});
  if (!checkTableMarks(spec, scope)) return undefined;
  return { keys, value: valueCol, header: hasNames || (header ?? file === undefined), delimiter, quote, ignoreCase };
}

const tableOf = ({ table, name, shape }: Lookup, out: Emitter): Code =>
  searchOf(table, name === undefined ? undefined : { name, shape }, out);

function smallTableOf({ table }: Lookup, out: Emitter): Code {
  const shared = out.sharedEntries(table);
  if (shared) return out.inputConstant("Table", js`${entriesByBytes}(${heap}, ${shared})`);
  const entries = out.plan.tables[table]!.entries.map(unpackEntry);
  return smallTable(
    entries.map(([key, value]) => [key, value?.[0] ?? null]),
    out,
  );
}

function find(data: Lookup, keys: readonly Code[], out: Emitter): Code {
  if (data.kind !== "small") return js`${tableOf(data, out)}.find(${keyOfAll(keys)})`;
  return js`${smallTableOf(data, out)}(${keys[0]}) ?? ${MISS}`;
}

export const lookup = defineTransformer<"lookup", Lookup>("lookup", {
  description:
    "Finds the value among a table's keys, which match exactly unless `ignoreCase` is set. The first of equal keys wins. A miss gives `missingValue`, or is a row error without one. " +
    "The table is compiled into the mapper. A `file` is looked for beside the mapping, and is read as forgivingly as an input. " +
    "`values` is a map, or a list of rows whose first is a header, unless `header: false` is given and the columns are indexes. With `keyCols` and `fromCols` the current value plays no part. " +
    "With `match: contains`, the first key in the table's order that occurs in the value is taken, and blank keys are passed over.",
  examples: [
    { yaml: "{ lookup: { values: { A: active, D: draft } } }", rows: [["D", "draft"]] },
    {
      yaml: "{ lookup: { match: contains, ignoreCase: true, missingValue: other, values: { rail: travel, mart: food } } }",
      rows: [
        ["CORNER MART 12", "food"],
        ["Mart at the railway", "travel"],
        ["Gym", "other"],
      ],
    },
    {
      yaml: "{ type: lookup, keyCol: code, valueCol: name, values: [[code, name], [DE, Germany]] }",
      rows: [
        ["DE", "Germany"],
        ["", ""],
        ["XX", { error: "lookup-miss" }],
      ],
    },
    {
      yaml: "{ type: lookup, file: sizes.csv, keyCol: 0, valueCol: 1, ignoreCase: true, missingValue: Other }",
      files: { "sizes.csv": "S,Small\nM,Medium\n" },
      rows: [
        ["m", "Medium"],
        ["XL", "Other"],
      ],
    },
    {
      yaml: "{ type: lookup, keyCols: [land, size], fromCols: [country, size], valueCol: fee, values: ['land,size,fee', 'DE,S,4', 'DE,M,6'] }",
      columns: { country: ["DE"], size: ["M"] },
      rows: [["", "6"]],
    },
  ],
  skipsBlank: ({ hasKeys }) => !hasKeys,
  ignoresCurrent: ({ hasKeys }) => hasKeys,
  canFail: ({ missingValue }) => missingValue === undefined,
  async analyse(spec, scope) {
    const { name, missingValue, fromCols } = spec;
    const shape = shapeOf(spec, scope);
    const { index = -1, values, holdsNumbers } = shape ? await loadTable(spec, shape, scope) : {};
    if (name?.includes("="))
      scope.report("bad-value", scope.at("name"), { cause: "a lookup's name cannot hold =, which --lookup NAME=FILE splits at" });
    if (name !== undefined) scope.context.lookupNames.add(name);
    const others = [...(missingValue === undefined ? [] : [missingValue ?? ""]), ...(fromCols || scope.input.isFilled ? [] : [""])];
    const { entries = [], search } = scope.context.tables[index] ?? {};
    const isSmall = (fromCols?.length ?? 1) === 1 && name === undefined && entries.length <= MOST_SMALL_ENTRIES;
    const data: Lookup = {
      table: index,
      kind: search ? "keywords" : isSmall ? "small" : "exact",
      shape: shape!,
      name,
      hasKeys: fromCols !== undefined,
      missingValue,
      isInFallback: scope.isInFallback,
    };
    const literals = values && name === undefined ? [...values, ...others] : undefined;
    const origin = holdsNumbers && others.every(isPlainOrBlank) ? PLAIN_ORIGIN : undefined;
    return {
      data,
      args: fromCols && scope.readAll(fromCols),
      known: { literals, origin, isFilled: literals?.every((text) => text.trim() !== "") },
    };
  },
  emit({ data, args, place }, value, out) {
    const { hasKeys, shape, missingValue, isInFallback } = data;
    const sources = hasKeys ? args.map((part) => out.express(part, value)) : [value];
    // A table of keywords folds the value itself.
    const folds = shape.ignoreCase && data.kind !== "keywords";
    const fold = (source: Code): Code => (folds ? foldedKey(source) : source);
    const found = find(data, sources.map(fold), out);
    if (missingValue !== undefined || isInFallback) {
      return js`${value} = ${found};
        if (${value} === ${MISS}) ${missingValue === undefined ? js`break ${out.missLabel}` : js`${value} = ${out.text(missingValue)}`};`;
    }
    const keyTexts = literal(sources.map(textOf));
    const result = out.locals.exact("found");
    const trimmed = out.locals.exact("trimmed");
    const trimmedKeys = sources.map((_, index) => fold(js`${trimmed}[${index}]!`));
    const trimming = js`${trimmingThatHelps}(${heap}, ${literal(sources)}, (${trimmed}) => (${find(data, trimmedKeys, out)}) !== ${MISS})`;
    const allowed = js`${data.kind === "small" ? smallTableOf(data, out) : tableOf(data, out)}.keys`;
    return js`const ${result} = ${found};
      if (${result} === ${MISS}) ${out.fail(js`${lookupMiss}(${keyTexts}, ${allowed}, ${trimming}${hasKeys && js`, true`})`, place)}
      ${value} = ${result};`;
  },
  kernel({ data, args }, values, out) {
    const { hasKeys, shape, missingValue } = data;
    const given = hasKeys ? args.map((part) => out.vector(part, values)) : [out.named(values)];
    const keys = keysOfAll(shape.ignoreCase ? given.map(foldedKeys) : given);
    const missing = missingValue === undefined ? undefined : out.row.text(missingValue);
    return js`${lookUp}(${batch}, ${tableOf(data, out.row)}, ${keys}, ${literal({ missing, skipsBlank: !hasKeys })})`;
  },
  hasKernel: ({ kind }) => kind === "exact",
});
