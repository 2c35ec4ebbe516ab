import { spelledOut } from "./transformers.js";

// A step makes one column: `{ form, name, from, chain }`, where the form is "copy", "long", "let" or "columns".

const PRIORITIES = { copyFromOriginal: 1000, transformColumn: 2000, addColumn: 3000 };

function longSteps(step, header) {
  const { type, fromCol, toCol, includeCols = header, excludeCols = [], valueTransformers = [] } = step;
  const shared = { priority: step.priority || PRIORITIES[type], chain: valueTransformers.map(spelledOut) };
  if (type !== "copyFromOriginal") return [{ ...shared, form: "long", name: toCol, from: fromCol }];
  const copied = header.filter((name) => includeCols.includes(name) && !excludeCols.includes(name));
  return copied.map((name) => ({ ...shared, form: "copy", name, from: name }));
}

function entries(mapping, form) {
  return Object.entries(mapping[form] ?? {}).map(([name, entry]) => {
    const items = [entry].flat();
    const from = typeof items[0] === "string" ? items.shift() : undefined;
    return { form, name, from, chain: items.map(spelledOut) };
  });
}

/** The steps in the order of evaluation, and the output's columns. */
export function stepsOf(mapping, header) {
  const long = (mapping.columnMapping ?? []).flatMap((step) => longSteps(step, header));
  const [helpers, columns] = [entries(mapping, "let"), entries(mapping, "columns")];
  return {
    steps: [...long.toSorted((a, b) => a.priority - b.priority), ...helpers, ...columns],
    columns: [...new Set([...long, ...columns].map(({ name }) => name))],
  };
}

export const aggregatesOf = (step) => step.chain.filter(({ type }) => type === "aggregate");

/** The names of columns in some transformers, at any depth. */
function namesIn(part) {
  if (typeof part !== "object" || part === null) return [];
  const { type, value, col, fromCol, fromCols, formula, template } = part;
  const text = { formula: value, template: value }[type] ?? formula?.value ?? formula ?? template?.value ?? template ?? "";
  return [col, fromCol, fromCols, text.match(/\w+/g), ...Object.values(part).map(namesIn)].flat().filter(Boolean);
}

/** Each rule gives the step that a name means. Without one it is the input's column, or else a built-in. */
export function nameRules(steps, header) {
  const earlier = (name, reader) => steps.slice(0, steps.indexOf(reader)).filter((step) => step.name === name);
  const inTransformer = (name, reader) => earlier(name, reader).at(-1);
  const inRowStage = (name) => (header.includes(name) ? undefined : steps.findLast((step) => step.name === name));
  const inAggregate = (name, reader) => earlier(name, reader).findLast((step) => aggregatesOf(step).length === 0);

  function atStart(name, reader) {
    if (reader.form === "copy") return undefined;
    if (reader.form === "long") return inTransformer(name, reader);
    const helper = earlier(name, reader).findLast(({ form }) => form === "let");
    return helper ?? (header.includes(name) ? undefined : inTransformer(name, reader));
  }

  function namedBy(reader) {
    const named = [atStart(reader.from, reader), ...namesIn(reader.chain).map((name) => inTransformer(name, reader))];
    return steps.filter((step) => named.includes(step));
  }

  /** The format with which the mapping converts an input column. */
  function formatOf(name) {
    const readers = steps.filter((step) => step.from === name && !atStart(name, step));
    const firsts = readers.map(({ chain }) => chain.find(({ type }) => !["trim", "required", "assert", "unique"].includes(type)));
    return firsts.find((first) => first?.type === "number");
  }

  return { atStart, inTransformer, inRowStage, inAggregate, namedBy, formatOf };
}
