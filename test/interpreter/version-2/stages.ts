// Stages, as docs/rows.md has them: expand, filter, sort, distinct, groups, rows, columns and layout, on plain arrays.
// A source is a row of a stage's input, with `read(node)`, `typeOf(node)` and the `origin` that it has in the mapping's input.
// A row is one of those that `expand` makes of a source. It is `bad` if it failed before it came to be written.
import { attempt, fail } from "../values.js";
import { isAggregate, typeOf } from "./formulas.js";
import { outputText, textsOf } from "./layouts.js";
import { aggregate, inputScope, withEntries, withItem, withName, work } from "./scopes.js";
import { blank, compareValues, exactly, floor, fraction, holds, keyOf, text, toNumber, toText } from "./values.js";

const nodesIn = (part) => (typeof part === "object" ? [part, ...Object.values(part).flatMap(nodesIn)] : []);
const keyIn = (formulas, scope) => JSON.stringify(formulas.map((formula) => keyOf(work(formula, scope))));

function compareRows(sort, a, b) {
  const orders = sort.map(({ order }, at) => {
    const [x, y] = [a.sortKeys[at], b.sortKeys[at]];
    return blank(x) || blank(y) ? blank(x) - blank(y) : compareValues(x, y) * (order === "desc" ? -1 : 1);
  });
  return orders.find((order) => order !== 0) ?? 0;
}

/** Under `type: filled`, a row with a blank key joins the group before it, and is bad if that group's first row is. */
function joinFilled(rows) {
  let first = {};
  for (const row of rows) {
    if (row.group !== '[""]') first = row;
    Object.assign(row, { group: first, isBad: row.isBad || first.isBad });
  }
}

class Stage {
  written = [];
  filtered = [];
  /** Sources. */
  rejected = new Set();
  /** The sources whose errors stop the run, even if rejects are collected. */
  fatal = [];

  constructor(keys, { params, columns, layout }) {
    const grouping = keys.groupBy ?? keys.groupColumn;
    Object.assign(this, { keys, params, layout });
    this.columns = keys.columns ?? Object.fromEntries([...columns, keys.expand?.as ?? []].flat().map((name) => [name, { name }]));
    this.groupKey = grouping && (grouping.col ? [grouping.col] : (grouping.cols ?? grouping));
    this.writes = grouping && (grouping.write ?? (keys.groupBy ? "first" : "all"));
    this.aggregates = nodesIn([keys.let, keys.rows, keys.columns]).filter((node) => node.op && isAggregate(node));
    this.waits = grouping && (this.aggregates.length > 0 || this.writes === "first");
  }

  run(sources) {
    const { sort, groupBy, groupColumn } = this.keys;
    let rows = this.expand(sources).filter((row) => this.admit(row));
    if (sort) {
      // A row without its keys has no place in the order.
      const placed = rows.filter((row) => row.sortKeys).sort((a, b) => compareRows(sort, a, b));
      rows = [...placed, ...rows.filter((row) => !row.sortKeys)];
    }
    if (groupColumn?.type === "filled") joinFilled(rows.filter((row) => !sort || row.sortKeys));
    if (groupBy) this.gather(rows);
    else this.stream(rows);
    this.filtered = this.filtered.filter(({ source }) => !this.rejected.has(source));
    return this;
  }

  scopeOf({ source, number, filled }, place) {
    const input = inputScope(source, this.params, place);
    const numbered = withName(
      input,
      this.keys.expand?.as,
      () => "number",
      () => exactly(fraction(number)),
    );
    return withEntries(numbered, this.keys.let, filled);
  }

  /** `fillDown` comes first, so it sees every row, in the order of its input. */
  expand(sources) {
    const fills = Object.entries(this.keys.let ?? {}).filter(([, entry]) => Array.isArray(entry));
    const above = new Map();
    return sources.flatMap((source) => {
      const row = { source, filled: {} };
      for (const [name, [cell]] of fills) {
        const [value, key] = [source.read(cell), `${name} ${source.input}`];
        if (!blank(value)) above.set(key, value);
        row.filled[name] = above.get(key) ?? value;
      }
      if (!this.keys.expand) return [row];
      const times = () => {
        const count = this.keys.expand.times;
        const { exact = fail("blank-operand") } = toNumber(
          typeof count === "number" ? text(`${count}`) : work(count, this.scopeOf(row)),
        );
        if (exact.top < 0n || exact.top % exact.bottom !== 0n || floor(exact) > 1e6) fail("bad-number");
        if (exact.top === 0n) this.filtered.push(row);
        return Array.from({ length: Number(floor(exact)) }, (_, at) => ({ ...row, number: at + 1 }));
      };
      return attempt(times, () => [{ ...row, isBad: true }]);
    });
  }

  /** Applies the filter, and gives a row that stays its keys. */
  admit(row) {
    const { filter, sort, distinct } = this.keys;
    const scope = this.scopeOf(row);
    const tried = (step) => attempt(step, () => void Object.assign(row, { isBad: true }));
    if (filter && !row.isBad && tried(() => holds(work(filter, scope))) === false) {
      this.filtered.push(row);
      return false;
    }
    row.sortKeys = sort && tried(() => sort.map((key) => work(key.by ?? key, scope)));
    row.group = this.groupKey ? tried(() => keyIn(this.groupKey, scope)) : row.source;
    const isAstray = row.group === undefined || (sort && !row.sortKeys && !this.keys.groupBy);
    if (isAstray && this.waits) this.fatal.push(row.source);
    const key = distinct && tried(() => keyIn(distinct, scope));
    row.key = row.isBad ? undefined : key;
    return true;
  }

  /** `groupBy`. A duplicate shares the fate of the row that it was dropped for. */
  gather(rows) {
    const holders = new Map();
    const duplicates = rows.filter((row) => {
      if (row.key && !holders.has(row.key)) holders.set(row.key, row);
      return row.key && holders.get(row.key) !== row;
    });
    this.filtered.push(...duplicates);
    const groups = new Map();
    for (const row of rows.filter((one) => !duplicates.includes(one) && (this.waits || !one.isBad))) {
      groups.set(row.group, [...(groups.get(row.group) ?? []), row]);
    }
    for (const row of rows) if (row.isBad) this.rejected.add(row.source);
    for (const group of groups.values())
      for (const unit of this.waits ? [group] : group.map((row) => [row])) this.settle(unit, group);
    for (const row of duplicates) if (this.rejected.has(holders.get(row.key).source)) this.rejected.add(row.source);
  }

  /** `groupColumn`, or no groups. The duplicates of a rejected unit are rejected if they belong to it, and else come again. */
  stream(rows) {
    const [queue, holders] = [[...rows], new Map()];
    const unitOf = (row) => (this.waits ? row.group : row.source);
    let [unit, duplicates, group] = [[], [], {}];
    while (queue.length + unit.length > 0) {
      const [row] = queue;
      if (row?.key && holders.has(row.key)) {
        (unit.includes(holders.get(row.key)) ? duplicates : this.filtered).push(queue.shift());
      } else if (row && (unit.length === 0 || unitOf(row) === unitOf(unit[0]))) {
        unit.push(queue.shift());
        if (row.key) holders.set(row.key, row);
      } else {
        if (this.waits || (unit[0].group !== undefined && unit[0].group !== group.key)) group = { key: unit[0].group };
        if (this.settle(unit, group)) this.filtered.push(...duplicates);
        else {
          for (const { key } of unit) holders.delete(key);
          for (const one of duplicates) if (unitOf(one) === unitOf(unit[0])) this.rejected.add(one.source);
          queue.unshift(...duplicates.filter((one) => unitOf(one) !== unitOf(unit[0])));
        }
        [unit, duplicates] = [[], []];
      }
    }
  }

  /** Writes or rejects the rows of a unit together: a group that waits, or else what is made of one source. */
  settle(unit, group) {
    const [written, filtered] = [this.written.length, this.filtered.length];
    const write = () => {
      if (unit.some((row) => row.isBad)) fail("group-rejected");
      const scopes = unit.map((row) => this.scopeOf(row));
      const totals = new Map(this.aggregates.map((node) => [node, aggregate(node, scopes)]));
      for (const [at, row] of unit.entries()) {
        const isWanted = ({ when }) => !when || holds(work(when, this.scopeOf(row, { totals })));
        const items = at > 0 && this.writes === "first" ? [] : (this.keys.rows ?? [{}]).filter(isWanted);
        if (items.length === 0) this.filtered.push(row);
        for (const item of items) this.write(row, item, this.nextPlace(group, totals));
      }
      return true;
    };
    return attempt(write, () => {
      [this.written.length, this.filtered.length] = [written, filtered];
      for (const { source } of unit) this.rejected.add(source);
      return false;
    });
  }

  /** It follows from the last row that was written, so a rejected row leaves no trace. */
  nextPlace(group, totals) {
    const last = this.written.at(-1)?.place ?? { rowNumber: 0, groupNumber: 0, kept: [] };
    const isNew = last.group !== group;
    return {
      group,
      totals,
      rowNumber: last.rowNumber + 1,
      groupNumber: last.groupNumber + (isNew ? 1 : 0),
      rowInGroup: isNew ? 1 : last.rowInGroup + 1,
      kept: new Map([...last.kept].filter(([{ op }]) => op === "idOf" || !(isNew && this.writes === "all"))),
    };
  }

  /** What it writes is a source for a later stage and for the layout: the columns, and behind them the entries. */
  write(row, item, place) {
    const outer = this.scopeOf(row, place);
    const scope = this.keys.rows ? withItem(outer, this.keys, item) : outer;
    for (const name of Object.keys(this.keys.let ?? {})) outer.read({ name });
    for (const name of Object.keys(item.let ?? {})) scope.read({ name });
    const values = Object.fromEntries(Object.entries(this.columns).map(([name, formula]) => [name, work(formula, scope)]));
    const made = {
      place,
      origin: row.source.origin,
      cells: Object.values(values).map(toText),
      read: (node) => values[node.name] ?? scope.read(node),
      typeOf: (node) => typeOf(this.columns[node.name] ?? node, scope),
    };
    this.written.push({ ...made, texts: this.layout && textsOf(this.layout, made, this.params) });
  }
}

function sourcesOf(tables) {
  return tables.flatMap(([header, ...rows], input) => {
    let line = 2;
    return rows.map((cells) => {
      const origin = { line, cells: Object.fromEntries(header.map((name, at) => [name, cells[at]])) };
      line += cells.join().split("\n").length;
      return { input, origin, read: ({ name }) => text(origin.cells[name]), typeOf: () => "cell" };
    });
  });
}

const chainOf = (keys) => (keys ? [keys, ...chainOf(keys.then)] : []);

/**
 * Maps tables, each with its header, to the main output or to an entry of `outputs`, with rejects collected.
 * Gives `{ text, counts, rejected, fatal }`. The last two hold origins, and if there is a fatal one the run stops at one of those.
 */
export function interpretStages(mapping, tables, output) {
  const chain = output ? [mapping, ...chainOf(mapping.outputs[output])] : chainOf(mapping);
  const layout = chain.slice(output ? 1 : 0).findLast((keys) => keys.layout)?.layout ?? {};
  const [sources, stages, params] = [sourcesOf(tables), [], mapping.params ?? {}];
  for (const [at, keys] of chain.entries()) {
    const before = stages.at(-1);
    const own = at === chain.length - 1 ? layout : undefined;
    const stage = new Stage(keys, { params, columns: Object.keys(before?.columns ?? {}), layout: own });
    stages.push(stage.run(before?.written ?? sources));
  }
  const [[first, ...later], last] = [stages, stages.at(-1)];
  const filtered = stages.reduce((count, stage) => count + stage.filtered.length, 0);
  const counts = { read: sources.length, written: last.written.length, rejected: first.rejected.size, filtered, skipped: 0 };
  return {
    text: outputText(layout, Object.keys(last.columns), last.written, params),
    counts: { ...counts, expanded: counts.written + counts.rejected + filtered - counts.read },
    rejected: sources.filter((source) => first.rejected.has(source)).map(({ origin }) => origin),
    fatal: [...first.fatal, ...later.flatMap((stage) => [...stage.rejected])].map(({ origin }) => origin),
  };
}
