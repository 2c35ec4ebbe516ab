import { holds } from "./conditions.js";
import { convertDate } from "./dates.js";
import { calculate } from "./formula.js";
import { convertNumber } from "./numbers.js";
import { attempt, fail, isBlank } from "./values.js";

const MAIN_KEYS = {
  constant: "value",
  default: "value",
  template: "value",
  formula: "value",
  column: "col",
  date: "from",
  assert: "that",
  case: "cases",
  join: "cols",
  list: "separator",
  fallback: "valueTransformers",
};

/** Any of a transformer's four spellings as `{ type, ...keys }`. */
export function spelledOut(transformer) {
  if (typeof transformer === "string") return { type: transformer };
  if (transformer.type) return transformer;
  const [[type, given]] = Object.entries(transformer);
  const isMap = given?.constructor === Object;
  const isMainKey = type in MAIN_KEYS && (!isMap || (type === "assert" && !given.that));
  return { type, ...(isMainKey ? { [MAIN_KEYS[type]]: given } : given) };
}

export function runChain(start, chain = [], scope) {
  return chain.reduce((value, transformer) => {
    const keys = spelledOut(transformer);
    if (keys.type in OF_FILLED_VALUES) return isBlank(value) ? value : OF_FILLED_VALUES[keys.type](value, keys, scope);
    return OF_ANY_VALUE[keys.type](value, keys, scope);
  }, start);
}

const scalar = (given) => (given === null ? undefined : String(given));

/** These hand a blank on untouched. */
const OF_FILLED_VALUES = {
  upper: (value) => value.toUpperCase(),
  lower: (value) => value.toLowerCase(),
  titleCase: (value) => value.toLowerCase().replace(/(?<![\p{L}\p{N}'])\p{L}/gu, (letter) => letter.toUpperCase()),
  substring: (value, { start, length }) => [...value].slice(start).slice(0, length).join(""),
  split: (value, { separator, index }) => value.split(separator).at(index),
  replace: (value, { find, replace }) => value.split(find).join(replace),
  number: convertNumber,
  date: convertDate,

  regexp(value, { find, replace, flags = "g", onMismatch = "absent" }) {
    if (new RegExp(find, flags).test(value)) return value.replace(new RegExp(find, flags), replace);
    if (onMismatch === "error") fail("no-match");
    return onMismatch === "keep" ? value : undefined;
  },

  lookup(value, { values, match, ignoreCase, missingValue }) {
    const folded = (text) => (ignoreCase ? text.toLowerCase() : text);
    const fits = (key) => (match === "contains" ? folded(value).includes(folded(key)) : folded(value) === folded(key));
    const found = Object.keys(values).find(fits);
    if (found !== undefined) return scalar(values[found]);
    return missingValue === undefined ? fail("lookup-miss") : scalar(missingValue);
  },

  boolean(value, { true: yes = ["true", "yes", "y", "1"], false: no = ["false", "no", "n", "0"] }) {
    const isAmong = (words) => words.some((word) => word.toLowerCase() === value.trim().toLowerCase());
    return isAmong(yes) || isAmong(no) ? String(isAmong(yes)) : fail("bad-boolean");
  },
};

const OF_ANY_VALUE = {
  constant: (_, { value }) => scalar(value),
  column: (_, { col }, scope) => scope.read(col),
  default: (value, keys) => (isBlank(value) ? scalar(keys.value) : value),
  trim: (value, { collapse }) => (collapse ? value?.trim().replace(/\s+/g, " ") : value?.trim()),
  formula: calculate,

  template: (value, keys, scope) =>
    keys.value.replace(/\{\{|\}\}|\{([^}]*)\}/g, (braces, name) =>
      name === undefined ? braces[0] : ((name === "" ? value : scope.read(name)) ?? ""),
    ),

  join: (_, { cols, separator = " " }, scope) =>
    cols
      .map((name) => scope.read(name))
      .filter((value) => !isBlank(value))
      .join(separator),

  list: (value, { separator, outSeparator = separator, valueTransformers }, scope) =>
    (isBlank(value) ? [] : value.split(separator))
      .map((piece) => runChain(piece.trim(), valueTransformers, scope))
      .filter((piece) => !isBlank(piece))
      .join(outSeparator),

  multipartString: (_, { parts }, scope) =>
    parts
      .map(({ fromCol, valueTransformers, size, pad }) => {
        const part = runChain(fromCol && scope.read(fromCol), valueTransformers, scope);
        if (size === undefined) return part ?? "";
        const lacking = size - [...(part ?? fail("part-size"))].length;
        if (lacking < 0 || (lacking > 0 && pad === undefined)) fail("part-size");
        return [...String(pad)][0].repeat(lacking) + part;
      })
      .join(""),

  fallback(value, { valueTransformers }, scope) {
    for (const alternative of valueTransformers) {
      const result = attempt(
        () => runChain(value, [alternative], scope),
        (code) => (code === "lookup-miss" ? undefined : fail(code)),
      );
      if (!isBlank(result)) return result;
    }
    return value;
  },

  case(value, { cases, else: otherwise = {} }, scope) {
    const taken = cases.find(({ when }) => holds(when, value, scope)) ?? otherwise;
    return "value" in taken ? scalar(taken.value) : runChain(value, taken.valueTransformers, scope);
  },

  required: (value, _, scope) => (scope.checks && isBlank(value) ? fail("required") : value),
  assert: (value, { that }, scope) => (scope.checks && !holds(that, value, scope) ? fail("assert-failed") : value),

  // The rest look at other rows.
  unique: (value, _, scope) => (scope.checks && !isBlank(value) && !scope.claim(value) ? fail("not-unique") : value),
  fillDown: (value, _, scope) => (isBlank(value) ? (scope.filledAbove() ?? value) : value),
  counter: (_, { startAt = 0 }, scope) => String(startAt + scope.place.index),
  groupCounter: (_, { startAt = 0 }, scope) => String(startAt + scope.place.index - scope.place.groupFirstIndex),
  oncePerGroup: (value, { name, valueTransformers }, scope) => scope.once(name, () => runChain(value, valueTransformers, scope)),
  aggregate: (_, keys, scope) => scope.aggregate(keys),
};
