import { showList } from "../../runtime/base/show.js";
import { essenceOf } from "../../runtime/base/suggest.js";
import { isFilled } from "../../runtime/read/shapes.js";
import type { FieldKind } from "../typecheck/fields.js";
import { dateForms, hasOffset, numberForms } from "./forms.js";
import type { SurveyedColumn } from "./survey.js";
import { flow, scalar } from "./yaml-text.js";

/** The transformers that a column gets, and what a person must still decide about it. */
export interface Conversion {
  readonly chain: readonly string[];
  readonly todos: readonly string[];
}

const MOST_CHOICES = 30;
const BOOLEAN_WORDS = [
  ["true", "false"],
  ["yes", "no"],
  ["y", "n"],
  ["1", "0"],
  ["t", "f"],
  ["ja", "nein"],
  ["j", "n"],
  ["oui", "non"],
  ["si", "no"],
  ["sí", "no"],
  ["wahr", "falsch"],
  ["on", "off"],
] as const;
/** `boolean` knows so many of these by itself. */
const DEFAULT_PAIRS = 4;

function booleanForms(values: readonly string[]): string[] {
  const words = values.map((value) => value.toLowerCase());
  const allIn = (known: readonly string[]): boolean => words.every((word) => known.includes(word));
  if (allIn(BOOLEAN_WORDS.slice(0, DEFAULT_PAIRS).flat())) return ["boolean"];
  const pair = BOOLEAN_WORDS.find(allIn);
  return pair ? [`boolean: { true: ${flow([pair[0]])}, false: ${flow([pair[1]])} }`] : [];
}

function chooseForm(forms: readonly string[], what: string, values: readonly string[]): Conversion {
  const [first, ...others] = forms;
  if (first === undefined)
    return { chain: [], todos: [`the type asks for ${what}, but the sample has ${showList(values.slice(0, 4))}`] };
  return { chain: [first], todos: others.length > 0 ? [`the sample also fits ${others.join(", and ")}`] : [] };
}

function toChoice(choices: readonly string[], values: readonly string[]): Conversion {
  const known = new Map(choices.map((choice) => [choice, choice]));
  const strays: string[] = [];
  for (const value of values) {
    const choice = choices.find((some) => essenceOf(some) === essenceOf(value));
    if (choice === undefined) strays.push(value);
    else known.set(value, choice);
  }
  if (strays.length > 0 || known.size > MOST_CHOICES + choices.length)
    return {
      chain: [],
      todos: [`add a lookup that turns ${showList(strays.length > 0 ? strays : values)} into ${showList(choices)}`],
    };
  return { chain: ["trim", `lookup: { values: ${flow(Object.fromEntries(known))} }`], todos: [] };
}

function toList(item: FieldKind, values: readonly string[]): Conversion {
  const separator = ["|", ";", ","].find((mark) => values.some((value) => value.includes(mark)));
  const pieces = values.flatMap((value) => value.split(separator ?? "|").map((piece) => piece.trim()));
  const inner = convert(item, { values: pieces.filter(isFilled), hasBlank: false });
  const keys = `{ separator: ${scalar(separator ?? "|")}, valueTransformers: [${inner.chain.join(", ")}] }`;
  return {
    chain: [`list: ${inner.chain.length > 0 ? keys : scalar(separator ?? "|")}`],
    todos: [...inner.todos, ...(separator ? [] : ["the sample does not show what stands between the items"])],
  };
}

function toKind({ name, choices = [], item }: FieldKind, values: readonly string[]): Conversion {
  if (name === "number") return chooseForm(numberForms(values), "a number", values);
  if (name === "boolean") return chooseForm(booleanForms(values), "a boolean", values);
  if (name === "choice" || name === "enum") return toChoice(choices, values);
  if (name === "list") return toList(item!, values);
  if (name !== "date") return { chain: [], todos: name === "string" ? [] : ["no column can have this field's type"] };
  const { chain, todos } = chooseForm(dateForms(values), "a date", values);
  const dropsOffsets = values.some(hasOffset) && !values.every(hasOffset);
  const zone = dropsOffsets
    ? ["only some times have an offset, which is dropped: give date a zone for the others, and end its pattern with XXX"]
    : [];
  return { chain: chain.length > 0 ? [...chain, "as: date"] : [], todos: [...todos, ...zone] };
}

/** What makes a column fit a field, as far as the sample's cells then pass. */
export function convert(kind: FieldKind, { values, hasBlank }: Pick<SurveyedColumn, "values" | "hasBlank">): Conversion {
  const { chain, todos } = toKind(kind, values);
  const needsValue = !kind.allowsNull && !["string", "list", "object", "other"].includes(kind.name) && !kind.choices?.includes("");
  if (!needsValue) return { chain, todos };
  if (!hasBlank) return { chain: ["required", ...chain], todos };
  return { chain, todos: [...todos, "the type allows no blank, but the sample has some: start with default, or with required"] };
}

/** A comment for a column that stays text. */
export function suggestConversion(values: readonly string[]): string | undefined {
  // Leading zeros, a plus and long runs of digits mark codes and phone numbers.
  const isCode = values.some((value) => /^(0\d|\+\d+$|\d{12,}$)|\de/i.test(value));
  const dates = dateForms(values);
  const forms = dates.length > 0 || isCode ? dates : numberForms(values);
  if (values.length === 0 || forms.length === 0) return undefined;
  return `to read it as a ${dates.length > 0 ? "date" : "number"}, add ${forms.join(", or else ")}`;
}
