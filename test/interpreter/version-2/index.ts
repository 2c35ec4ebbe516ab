// Version 2 on trees of formulas. A mapping here has `let`, `columns`, `filter`, `distinct`, `tables`, `params` and `input.numbers`.
import { attempt, isBlank, remembered } from "../values.js";
import { evaluate, spell, typeOf } from "./formulas.js";
import { asType, holds, keyOf, text, toText } from "./values.js";

const namesIn = (node) => (node.name === undefined ? (node.args ?? []).flatMap(namesIn) : [node]);

/** One row, whose entries are worked out when they are first read. */
class Row {
  values = new Map();

  constructor(mapping, cells) {
    Object.assign(this, { mapping, cells, tables: mapping.tables });
  }

  /** The mappings that are drawn read no entry before it is made, so its place need not be looked at. */
  entryOf({ name, side }) {
    return side === "input" ? undefined : this.mapping[side ? "columns" : "let"]?.[name];
  }

  isConstant({ name, side }) {
    return !side && name in (this.mapping.params ?? {});
  }

  typeOf(node) {
    if (this.isConstant(node)) return (this.mapping.params[node.name].type ?? "string").replace("string", "text");
    return this.entryOf(node) ? typeOf(this.entryOf(node), this) : "cell";
  }

  read(node) {
    if (this.isConstant(node)) return asType(this.typeOf(node), text(this.mapping.params[node.name].default));
    const entry = this.entryOf(node);
    return entry ? this.resultOf(entry) : text(this.cells[node.name], this.mapping.input?.numbers);
  }

  /** What a formula names is worked out before it, even for a branch that it does not take. */
  resultOf(formula) {
    return remembered(this.values, formula, () => {
      for (const name of namesIn(formula)) this.read(name);
      const value = evaluate(formula, this);
      if (Object.values(this.mapping.columns).includes(formula)) toText(value);
      return value;
    });
  }
}

/** Gives `{ columns, written, rejected }`, where a rejected row is known by its line. */
export function interpretVersion2(mapping, [header, ...rows]) {
  const [written, rejected, keys] = [[], [], new Set()];
  for (const [index, texts] of rows.entries()) {
    if (texts.every(isBlank)) continue;
    const row = new Row(mapping, Object.fromEntries(header.map((name, at) => [name, texts[at]])));
    const map = () => {
      if (mapping.filter && !holds(row.resultOf(mapping.filter))) return;
      const key = mapping.distinct && JSON.stringify(mapping.distinct.map((part) => keyOf(row.resultOf(part))));
      if (key && keys.has(key)) return;
      for (const helper of Object.values(mapping.let ?? {})) row.resultOf(helper);
      written.push(Object.values(mapping.columns).map((formula) => toText(row.resultOf(formula))));
      keys.add(key);
    };
    attempt(map, () => rejected.push(index + 2));
  }
  return { columns: Object.keys(mapping.columns), written, rejected };
}

/** The mapping as it is written. */
export function spellMapping(part) {
  if (typeof part !== "object") return part;
  if (Array.isArray(part)) return part.map(spellMapping);
  const isFormula = ["op", "digits", "quoted", "name", "table"].some((key) => typeof part[key] === "string");
  return isFormula
    ? `= ${spell(part)}`
    : Object.fromEntries(Object.entries(part).flatMap(([key, inner]) => (inner === undefined ? [] : [[key, spellMapping(inner)]])));
}
