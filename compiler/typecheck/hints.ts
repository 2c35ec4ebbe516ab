import type { Type } from "ts-morph";
import { showList } from "../../runtime/base/show.js";
import { type FieldKind, kindOf } from "./fields.js";

/** The transformers that give a column this kind of type, as they are written in the short form. */
function chainFor({ name, allowsNull, choices = [], item }: FieldKind, needsAs: boolean): string[] {
  const check = allowsNull ? [] : ["required"];
  if (name === "number" || name === "boolean") return [...check, name, ...(needsAs ? [`as: ${name}`] : [])];
  if (name === "date") return [...check, "date", "as: date"];
  if (name === "choice" || name === "enum") {
    const pairs = choices.map((choice) => `${JSON.stringify(choice)}: ${JSON.stringify(choice)}`);
    return ["required", `lookup: { values: { ${pairs.join(", ")} } }`];
  }
  if (name !== "list") return [];
  const inner = chainFor(item!, needsAs);
  return [`list: { separator: "|"${inner.length > 0 ? `, valueTransformers: [${inner.join(", ")}]` : ""} }`];
}

/** How to make the column `name` fit the type that is wanted for it. In the long form, only `as` rules out null: that is `needsAs`. */
export function hintFor(name: string, actual: Type, wanted: Type, needsAs: boolean): string | undefined {
  const kind = kindOf(wanted);
  const given = kindOf(actual);
  const core = wanted.getNonNullableType();
  const chain = `[${chainFor(kind, needsAs).join(", ")}]`;
  if (kind.name === "object")
    return `set nest: true, and write a column for each of its fields, as in ${name}.${core.getProperties()[0]?.getName() ?? "value"}`;
  if (kind.name === "enum")
    return `no text is a member of an enum, so declare the field as \`\${${core.getText(undefined, 0).replace(/^.*\./, "")}}\`, and end the column's chain with ${chain}`;
  if (kind.name === "other")
    return "a column is a string, a number, a boolean, a Date, one of some texts, or an array of these; declare the field as one";
  if (kind.name === "string") return "end the column's chain with as: string";
  if (given.name === kind.name && given.allowsNull && !kind.allowsNull)
    return `a blank cell gives null: allow null in the field, or end the column's chain with ${needsAs ? `[required, as: ${kind.name}]` : "required"}`;
  const strays = given.choices?.filter((choice) => !kind.choices?.includes(choice));
  if (kind.name !== "choice" || !strays) return `end the column's chain with ${chain}`;
  return strays.includes("") ? 'a blank cell gives "", unless required comes first' : `the type lacks ${showList(strays)}`;
}
