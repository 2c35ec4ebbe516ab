// What the names and the calls of a stage's formulas mean in one row.
import { remembered } from "../values.js";
import { evaluate, isAggregate, minus, negated, plainType, typeOf } from "./formulas.js";
import { asType, BLANK, blank, compareValues, exactly, fraction, keyOf, text, toNumber, toText } from "./values.js";

const counted = (count) => exactly(fraction(count));
const divisor = (a, b) => (b === 0n ? (a < 0n ? -a : a) : divisor(b, a % b));

function plus(total, value) {
  const { top, bottom } = minus(total, negated(toNumber(value).exact ?? fraction(0)));
  return fraction(top / divisor(top, bottom), bottom / divisor(top, bottom));
}

const extreme = (sign) => (values) => {
  if (values[0].type === "date") return values.reduce((best, value) => (sign * compareValues(value, best) > 0 ? value : best));
  return exactly(values.map(toNumber).reduce((best, value) => (sign * compareValues(value, best) > 0 ? value : best)).exact);
};

/** These get at least one value, and no blanks. */
const AGGREGATES = {
  sum: (values) => exactly(values.reduce(plus, fraction(0))),
  avg(values) {
    const { top, bottom } = values.reduce(plus, fraction(0));
    return exactly(fraction(top, bottom * BigInt(values.length)));
  },
  min: extreme(-1),
  max: extreme(1),
  first: (values) => values[0],
  last: (values) => values.at(-1),
  joined: (values, separator) => text(values.map(toText).join(separator.quoted)),
};

export function aggregate(node, scopes) {
  const [x, separator] = node.args;
  const values = x ? scopes.map((scope) => work(x, scope)).filter((value) => !blank(value)) : scopes;
  if (node.op === "count") return counted(values.length);
  return values.length > 0 ? AGGREGATES[node.op](values, separator) : asType(plainType(node, scopes[0]), BLANK);
}

/** Each gets what it kept in the last written row that it saw, and gives its value and what it keeps now. */
const RUNNING = {
  previous(kept, value, node, scope) {
    const result = kept ?? (node.args[1] ? evaluate(node.args[1], scope) : BLANK);
    return [asType(plainType(node, scope), result), value];
  },
  runningSum: (kept = fraction(0), value) => [exactly(plus(kept, value)), plus(kept, value)],
  idOf(kept = [], value) {
    if (blank(value)) return [exactly(undefined), kept];
    const key = keyOf(value);
    const keys = kept.includes(key) ? kept : [...kept, key];
    return [counted(keys.indexOf(key) + 1), keys];
  },
};
const COUNTERS = ["rowNumber", "groupNumber", "rowInGroup"];

/** What a formula names is worked out before it, even for a branch that it does not take, and so are its running values. */
export function work(formula, scope) {
  const prepare = (node) => {
    if (node.name !== undefined || node.op in RUNNING) evaluate(node, scope);
    if (node.args && !isAggregate(node)) node.args.forEach(prepare);
  };
  prepare(formula);
  return evaluate(formula, scope);
}

/**
 * The scope of a stage's input and of the parameters. A row that is being written has a `place`,
 * with the counters, its group's `totals` and what the running values have `kept`.
 */
export function inputScope(source, params, place) {
  const results = new Map();
  const isConstant = ({ name }) => name in params;
  return {
    isConstant,
    read: (node) => (isConstant(node) ? text(params[node.name].default) : source.read(node)),
    typeOf: (node) => (isConstant(node) ? "text" : source.typeOf(node)),
    typeOfCall(node) {
      const { op, args } = node;
      if (["first", "last", "previous"].includes(op)) return typeOf({ op: "coalesce", args }, this);
      if (isAggregate(node) && ["min", "max"].includes(op) && typeOf(args[0], this) === "date") return "date";
      return op !== "joined" && (isAggregate(node) || op in RUNNING || COUNTERS.includes(op)) ? "number" : undefined;
    },
    call(node) {
      if (isAggregate(node)) return place.totals.get(node);
      if (COUNTERS.includes(node.op)) return counted(place[node.op]);
      return remembered(results, node, () => {
        const [result, kept] = RUNNING[node.op](place.kept.get(node), work(node.args[0], this), node, this);
        place.kept.set(node, kept);
        return result;
      });
    },
  };
}

/** A scope with one more name, which hides an earlier one. Its value is worked out when it is first read. */
export function withName(outer, name, type, make) {
  const values = new Map();
  return {
    ...outer,
    typeOf: (node) => (node.name === name ? type() : outer.typeOf(node)),
    read: (node) => (node.name === name ? remembered(values, name, make) : outer.read(node)),
  };
}

/** Each entry sees those above it. `filled` has the values of the entries that are `[name, "fillDown"]`. */
export function withEntries(scope, entries = {}, filled = {}) {
  return Object.entries(entries).reduce(
    (above, [name, entry]) =>
      withName(
        above,
        name,
        () => typeOf([entry].flat()[0], above),
        () => filled[name] ?? work(entry, above),
      ),
    scope,
  );
}

/** The scope of the columns in a row of `item`. Each name that an item sets is a choice between all items. */
export function withItem(scope, stage, item) {
  const own = withEntries(scope, item.let);
  const names = new Set(stage.rows.flatMap((some) => Object.keys(some.let ?? {})));
  return [...names].reduce((outer, name) => {
    const isSetBy = (some) => name in (some.let ?? {});
    const setters = [...stage.rows.filter(isSetBy).map((some) => withEntries(scope, some.let)), ...(isSetBy(stage) ? [scope] : [])];
    const choice = { op: "coalesce", args: setters.map((setter) => ({ name, setter })) };
    const type = () => plainType(choice, { typeOf: ({ setter }) => setter.typeOf({ name }) });
    return withName(outer, name, type, () => asType(type(), isSetBy(item) || isSetBy(stage) ? own.read({ name }) : BLANK));
  }, scope);
}
