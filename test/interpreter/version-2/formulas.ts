// A formula is a tree: `{ digits }`, `{ quoted }`, `{ name, side }`, `{ table, column, args }` or `{ op, args }`.
// A scope has `read(node)`, `typeOf(node)`, `isConstant(node)` and `tables`, and `call(node)` for what looks at other rows.
import { fail, isBlank } from "../values.js";
import {
  asType,
  BLANK,
  blank,
  exactly,
  floor,
  fraction,
  fromMoment,
  holds,
  order,
  rounded,
  text,
  toMoment,
  toNumber,
  toText,
  truth,
  withDigits,
} from "./values.js";

const DAY = 86_400_000;
const quotient = (a, b) => (b.top === 0n ? fail("division-by-zero") : fraction(a.top * b.bottom, a.bottom * b.top));
export const minus = (a, b) => fraction(a.top * b.bottom - b.top * a.bottom, a.bottom * b.bottom);
export const negated = (a) => fraction(-a.top, a.bottom);

const OF_TWO = {
  "+": (a, b) => minus(a, negated(b)),
  "-": minus,
  "*": (a, b) => fraction(a.top * b.top, a.bottom * b.bottom),
  "/": quotient,
  mod: (a, b) => minus(a, fraction(floor(quotient(a, b)) * b.top, b.bottom)),
  min: (a, b) => (order(a, b) > 0 ? b : a),
  max: (a, b) => (order(a, b) < 0 ? b : a),
};
const OF_ONE = {
  negate: negated,
  abs: (a) => (a.top < 0n ? negated(a) : a),
  floor: (a) => fraction(floor(a)),
  ceil: (a) => fraction(-floor(negated(a))),
  round: rounded,
};
const BETWEEN = {
  days: (from, to) => Math.floor(to.clock / DAY) - Math.floor(from.clock / DAY),
  seconds: (from, to) => (to.clock - from.clock) / 1000,
};
const RELATIONS = { "<": [-1], "<=": [-1, 0], "=": [0], "<>": [-1, 1], ">=": [0, 1], ">": [1] };

function whole(value, least = Number.NEGATIVE_INFINITY) {
  const { exact = fail("blank-operand") } = toNumber(value);
  return exact.top % exact.bottom === 0n && floor(exact) >= least ? Number(floor(exact)) : fail("bad-number");
}

/** These hand a blank on, and then work out no other argument. */
const OF_TEXT = {
  upper: (x) => x.toUpperCase(),
  lower: (x) => x.toLowerCase(),
  substring: (x, start, length) =>
    [...x]
      .slice(whole(start()))
      .slice(0, length && whole(length(), 0))
      .join(""),
  split: (x, separator, index) => x.split(toText(separator())).at(whole(index())),
  replace(x, find, replacement) {
    const [sought, put] = [toText(find()), toText(replacement())];
    return isBlank(sought) ? x : x.split(sought).join(put);
  },
  regexp: (x, find, replacement) => x.replace(new RegExp(find().text, "g"), replacement().text),
};

function addMonths({ clock, hasTime }, months) {
  const moved = new Date(clock);
  moved.setUTCMonth(clock.getUTCMonth() + months);
  if (moved.getUTCDate() !== clock.getUTCDate()) moved.setUTCDate(0);
  return { clock: moved, hasTime };
}

const weekday = (clock) => clock.getUTCDay() || 7;

function startOf({ clock }, period) {
  const start = new Date(clock - (period === "week" ? (weekday(clock) - 1) * DAY : 0));
  const months = { month: 1, quarter: 3, year: 12 }[period];
  if (months) start.setUTCMonth(start.getUTCMonth() - (start.getUTCMonth() % months), 1);
  return { clock: start, hasTime: false };
}

const MOVES = {
  date: (moment) => moment,
  addDays: ({ clock, hasTime }, days) => ({ clock: new Date(+clock + days * DAY), hasTime }),
  addSeconds: ({ clock }, seconds) => ({ clock: new Date(+clock + 1000 * seconds), hasTime: true }),
  addMonths,
  startOf,
};

function padded(x, size, filler = text(" "), put) {
  const [content, count] = [toText(x), whole(size, 0)];
  if (filler.text !== " " && isBlank(content)) return text(content);
  return [...content].length > count ? fail("part-size") : text(put(content, filler.text.repeat(count - [...content].length)));
}

/** These get all of their arguments. */
const OF_VALUES = {
  "&": (a, b) => text(toText(a) + toText(b)),
  trim: (x) => text(toText(x).trim(), x.format),
  text: (x) => text(toText(x), x.format),
  number: (x) => (blank(x) && x.text ? { type: "number", text: x.text } : toNumber(x)),
  length: (x) => exactly(fraction([...toText(x)].length)),
  pad: (x, size, filler) =>
    padded(x, size, filler, (content, padding) =>
      padding[0] === "0" ? content.replace(/^-?/, `$&${padding}`) : padding + content,
    ),
  padEnd: (x, size, filler) => padded(x, size, filler, (content, padding) => content + padding),
  join: (separator, ...parts) =>
    text(
      parts
        .map(toText)
        .filter((part) => !isBlank(part))
        .join(separator.text),
    ),
  contains: (x, part) => truth(toText(x).includes(toText(part))),
  startsWith: (x, part) => truth(toText(x).startsWith(toText(part))),
  endsWith: (x, part) => truth(toText(x).endsWith(toText(part))),
  matches: (x, pattern) => truth(new RegExp(pattern.text).test(toText(x))),
  weekday: (d) => exactly(blank(d) ? undefined : fraction(weekday(toMoment(d).clock))),
  not: (x) => truth(!holds(x)),
};

const TYPES = {
  number: [...Object.keys({ ...OF_TWO, ...OF_ONE, ...BETWEEN }), "fixed", "number", "length", "weekday"],
  boolean: [
    ...Object.keys(RELATIONS),
    "and",
    "or",
    "not",
    "in",
    "inTable",
    "blank",
    "contains",
    "startsWith",
    "endsWith",
    "matches",
    "true",
    "false",
  ],
  date: Object.keys(MOVES),
};

export const isAggregate = ({ op, args }) =>
  ["sum", "avg", "count", "first", "last", "joined"].includes(op) || (["min", "max"].includes(op) && args.length === 1);

function branchesOf({ op, args }) {
  if (op === "if") return [...args.filter((_, at) => at % 2 === 1), args.length % 2 === 1 ? args.at(-1) : { quoted: "" }];
  return { coalesce: args, nth: args?.slice(1) }[op];
}

/** One of the four types, or "cell" or "nothing", which are text that takes another branch's type. */
export function typeOf(node, scope) {
  if (node.digits !== undefined) return "number";
  if (node.quoted !== undefined) return node.quoted === "" ? "nothing" : "text";
  if (node.name !== undefined) return scope.typeOf(node);
  if (node.table) return "cell";
  const types = new Set(branchesOf(node)?.map((branch) => typeOf(branch, scope)));
  if (types.size === 0)
    return scope.typeOfCall?.(node) ?? Object.keys(TYPES).find((type) => TYPES[type].includes(node.op)) ?? "text";
  types.delete("nothing");
  if (types.size > 1) types.delete("cell");
  return types.size === 1 ? [...types][0] : "text";
}

export const plainType = (node, scope) => typeOf(node, scope).replace(/cell|nothing/, "text");

function isConstant(node, scope) {
  if (node.op)
    return (
      (node.op in { ...OF_TWO, ...OF_ONE, ...BETWEEN } || node.op === "fixed") && node.args.every((arg) => isConstant(arg, scope))
    );
  return node.name === undefined ? !node.table : scope.isConstant(node);
}

/** For a stretch of arithmetic: it is blank if all operands are, and only constants may stand beside a blank. */
function ofOperands(nodes, values, scope, work) {
  if (!values.some(blank)) return exactly(work());
  return values.some((value, at) => !blank(value) && !isConstant(nodes[at], scope)) ? fail("blank-operand") : exactly(undefined);
}

function compare(relation, nodes, scope) {
  const isOrder = !["=", "<>"].includes(relation);
  const other = nodes[1].quoted === "" ? nodes[0] : nodes[0].quoted === "" ? nodes[1] : undefined;
  if (other && !isOrder) return blank(evaluate(other, scope)) === (relation === "=");
  const hasQuotedDate = nodes.some(({ quoted }) => /^\d{4}-/.test(quoted));
  const type =
    nodes.map((node) => plainType(node, scope)).find((some) => some !== "text") ??
    (!isOrder ? "text" : hasQuotedDate ? "date" : "number");
  const convert = { text: toText, boolean: holds, number: toNumber, date: (value) => value }[type];
  const [a, b] = nodes.map((node) => convert(evaluate(node, scope)));
  if (type === "text" || type === "boolean") return (a === b) === (relation === "=");
  if (blank(a) || blank(b)) return false;
  if (type === "number") return RELATIONS[relation].includes(order(a.exact, b.exact));
  const moments = [b, a].map(toMoment);
  return RELATIONS[relation].includes(
    Math.sign(BETWEEN[moments.every(({ hasTime }) => hasTime) ? "seconds" : "days"](...moments)) || 0,
  );
}

function rowOf({ table, args }, scope) {
  const keys = args.map((key) => toText(evaluate(key, scope)));
  const { values, key, match, ignoreCase } = scope.tables[table];
  const [header, ...rows] = values;
  const folded = (some) => (ignoreCase ? some.toLowerCase() : some);
  const fits = (own, given) => {
    if (match === "regexp") return new RegExp(own, ignoreCase ? "i" : "").test(given);
    return match === "contains" ? folded(given).includes(folded(own)) : folded(given) === folded(own);
  };
  if (keys.every(isBlank)) return { isBlank: true };
  const found = rows.find((row) => [key].flat().every((column, at) => fits(row[header.indexOf(column)], keys[at])));
  return { cells: found && Object.fromEntries(header.map((column, at) => [column, found[at]])) };
}

/** A table's miss is a blank. */
const forgiving = (node, scope) => (node.table && !node.op ? text(rowOf(node, scope).cells?.[node.column]) : evaluate(node, scope));

function choose(node, scope) {
  const { op, args } = node;
  const typed = (value) => asType(plainType(node, scope), value);
  if (op === "nth") {
    const position = whole(evaluate(args[0], scope), 1);
    return (
      args
        .slice(1)
        .map((arg) => typed(evaluate(arg, scope)))
        .filter((value) => !blank(value))[position - 1] ?? typed(BLANK)
    );
  }
  for (let at = 0; at < args.length - 1; at += op === "if" ? 2 : 1) {
    if (op === "if" && holds(evaluate(args[at], scope))) return typed(evaluate(args[at + 1], scope));
    const option = op === "coalesce" && typed(forgiving(args[at], scope));
    if (option && !blank(option)) return option;
  }
  return typed(op === "coalesce" ? forgiving(args.at(-1), scope) : evaluate(branchesOf(node).at(-1), scope));
}

export function evaluate(node, scope) {
  const { op, args = [] } = node;
  const value = (at) => evaluate(args[at], scope);
  if (node.digits !== undefined) return toNumber(text(node.digits));
  if (node.quoted !== undefined) return text(node.quoted);
  if (node.name !== undefined) return scope.read(node);
  if (op === "inTable") return truth(rowOf(node, scope).cells !== undefined);
  if (node.table) {
    const row = rowOf(node, scope);
    return row.isBlank ? BLANK : text((row.cells ?? fail("lookup-miss"))[node.column]);
  }
  if (branchesOf(node)) return choose(node, scope);
  if (isAggregate(node)) return scope.call(node);
  if (op in RELATIONS) return truth(compare(op, args, scope));
  if (op in OF_TWO) {
    const [a, b] = args.map((_, at) => toNumber(value(at)));
    return ofOperands(args, [a, b], scope, () => OF_TWO[op](a.exact, b.exact));
  }
  if (op in BETWEEN) {
    const dates = [value(0), value(1)];
    return ofOperands(args, dates, scope, () => fraction(BETWEEN[op](...dates.map(toMoment))));
  }
  if (op in OF_ONE || op === "fixed") {
    const [{ exact }, digits] = [toNumber(value(0)), Number(args[1]?.digits ?? 0)];
    return op === "fixed" ? withDigits(exact, digits) : exactly(exact && OF_ONE[op](exact, digits));
  }
  if (op in OF_TEXT) {
    const [subject, others] = [value(0), args.slice(1).map((_, at) => () => value(at + 1))];
    return text(isBlank(toText(subject)) ? toText(subject) : OF_TEXT[op](toText(subject), ...others), subject.format);
  }
  if (op in MOVES) {
    const date = value(0);
    if (blank(date)) return { type: "date", text: date.text };
    const amount = args[1] && (args[1].quoted ?? whole(value(1)));
    return fromMoment(MOVES[op](toMoment(date), amount));
  }
  if (op in OF_VALUES) return OF_VALUES[op](...args.map((_, at) => value(at)));
  if (op === "and" || op === "or") return truth(holds(value(0)) === (op === "or") ? op === "or" : holds(value(1)));
  if (op === "in") return truth(args.slice(1).some((item) => compare("=", [args[0], item], scope)));
  if (op === "blank") return truth(blank(forgiving(args[0], scope)));
  return op === "true" || op === "false" ? truth(op === "true") : scope.call(node);
}

const LEVELS = [["or"], ["and"], ["not"], [...Object.keys(RELATIONS), "in", "inTable"], ["&"], ["+", "-"], ["*", "/"], ["negate"]];
const levelOf = ({ op }) => LEVELS.findIndex((signs) => signs.includes(op)) >>> 0;

/** With only the brackets that precedence calls for. */
export function spell(node, least = 0) {
  const { op, args = [], side } = node;
  const level = levelOf(node);
  const list = (items) => items.map((item) => spell(item)).join(", ");
  if (level < least) return `(${spell(node)})`;
  if (node.quoted !== undefined) return `"${node.quoted.replaceAll('"', '""')}"`;
  if (node.name !== undefined) return `${side ? `${side}.` : ""}${/^\w+$/.test(node.name) ? node.name : `{${node.name}}`}`;
  if (op === "inTable") return `${spell(args[0], level + 1)} in ${node.table}`;
  if (node.table) return `${node.table}[${list(args)}].${node.column}`;
  if (op === "in") return `${spell(args[0], level + 1)} in (${list(args.slice(1))})`;
  if (op === "not" || op === "negate")
    return `${op === "not" ? "not " : "-"}${spell(args[0], args[0].digits ? Number.POSITIVE_INFINITY : level)}`;
  if (level < LEVELS.length) return `${spell(args[0], op in RELATIONS ? level + 1 : level)} ${op} ${spell(args[1], level + 1)}`;
  return node.digits ?? (op === "true" || op === "false" ? op : `${op}(${list(args)})`);
}
