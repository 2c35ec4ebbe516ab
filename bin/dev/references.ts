// The reference pages, made from the tables that the product itself runs on.

import { CATALOGUE } from "../../compiler/diagnostics/catalogue.js";
import type { FunctionExample, RowsExample } from "../../compiler/formula/function.js";
import { FUNCTION_GROUPS } from "../../compiler/functions/index.js";
import type { Example } from "../../compiler/language/transformer.js";
import { TRANSFORMER_GROUPS } from "../../compiler/transformers/index.js";
import { RUN_CODES } from "../../runtime/faults/codes.js";
import { allFlags, type Flag, flagUsage } from "../../runtime/node/command/flags.js";
import type { JsonSchema } from "../../schema/shape.js";
import { TRANSFORMER_SHAPES } from "../../schema/transformers.js";

const code = (text: string): string => `\`${text}\``;
const page = (title: string, ...blocks: string[]): string =>
  `<!-- Made by npm run refresh. -->\n# ${title}\n\n${blocks.filter(Boolean).join("\n\n")}\n`;
const plain = (text: string): string => text.replaceAll("<", "&lt;").replace(/--[a-z][a-z-]+/g, code);

function table(names: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return rows.length === 0 ? "" : [names, names.map(() => "---"), ...rows].map(line).join("\n");
}

function keyRows({ properties = {}, required = [] }: JsonSchema, prefix = ""): string[][] {
  return Object.entries(properties).flatMap(([key, property]) => {
    const fallback = required.includes(key)
      ? "required"
      : property.default === undefined
        ? ""
        : code([property.default].flat().join(", "));
    const meaning = `${plain(property.description ?? "A [condition](language.md#conditions).")}${property.enum ? ` One of ${property.enum.map(code).join(", ")}.` : ""}`;
    return [
      [code(prefix + key), fallback, meaning],
      ...keyRows(property.items ?? property, `${prefix}${key}${property.items ? "[]" : ""}.`),
    ];
  });
}

function exampleText({ yaml, rows, columns = {}, top, files = {} }: Example): string {
  const cell = (text: string): string => (text === "" ? "" : code(text.trim() === text ? text : JSON.stringify(text)));
  const result = (given: Example["rows"][number][1]): string =>
    typeof given === "string"
      ? cell(given)
      : given instanceof RegExp
        ? `matches ${code(given.source)}`
        : `error ${code(given.error)}`;
  const setting = [
    ...(top ? [top] : []),
    ...Object.entries(files).map(([name, text]) => `${name}: ${text.trim().replaceAll("\n", " ⏎ ")}`),
  ];
  const cells = rows.map(([input, output], row) => [
    cell(input),
    ...Object.values(columns).map((column) => cell(column[row]!)),
    result(output),
  ]);
  return `\`\`\`yaml\n${setting.map((line) => `# with ${line}\n`).join("")}${yaml}\n\`\`\`\n\n${table(["input", ...Object.keys(columns), "result"], cells)}`;
}

/** A line for each group, with a link to each of its members. */
function contents(groups: Readonly<Record<string, readonly { readonly name: string }[]>>): string {
  const links = (members: readonly { readonly name: string }[]): string =>
    members.map(({ name }) => `[${name}](#${name.toLowerCase()})`).join(" · ");
  return table(
    ["for", "names"],
    Object.entries(groups).map(([purpose, members]) => [purpose, links(members)]),
  );
}

function transformersPage(): string {
  const sections = Object.entries(TRANSFORMER_GROUPS).flatMap(([purpose, transformers]) => [
    `## ${purpose}`,
    ...transformers.flatMap(({ type, description, examples, skipsBlank }) => [
      `### ${type}${skipsBlank ? "\\*" : ""}`,
      description,
      table(["key", "default", "meaning"], keyRows(TRANSFORMER_SHAPES[type].json)),
      ...examples.map(exampleText),
    ]),
  ]);
  const about =
    "A transformer changes a value in a [column's chain](language.md#columns). Those marked \\* hand a blank value on untouched. " +
    "An _absent_ value is no value at all, as when a pattern does not match. It counts as blank, and is written as an empty cell. " +
    "Every example here is run as a test.";
  return page("Transformers", about, contents(TRANSFORMER_GROUPS), ...sections);
}

function functionExample([formula, result, cells = {}]: FunctionExample): string {
  const given = Object.entries(cells).map(([name, cell]) => `${name} is ${JSON.stringify(cell)}`);
  const outcome = typeof result === "string" ? code(result) : `the error ${code(result.error)}`;
  return `- ${code(formula)} gives ${outcome}${given.length > 0 ? ` where ${given.join(" and ")}` : ""}.`;
}

function rowsExample({ formula, stage, columns, results }: RowsExample): string {
  const cells = Object.values(columns);
  const rows = cells[0]!.map((_, row) => cells.map((column) => column[row]).join(",") || '""');
  const outcome = results.map((result) => (result === "" ? "a blank" : code(result))).join(", then ");
  const sentence = `${stage ? `Under ${code(stage)}, ` : ""}${code(formula)} gives ${outcome} for this input:`;
  return [sentence, "", "```csv", Object.keys(columns).join(","), ...rows, "```"].join("\n");
}

function functionsPage(): string {
  const sections = Object.entries(FUNCTION_GROUPS).flatMap(([purpose, functions]) => [
    `## ${purpose}`,
    ...functions.flatMap(({ name, signature, description, examples, overRows = [] }) => [
      `### ${name}`,
      `${code(signature)}: ${description}`,
      examples.map(functionExample).join("\n"),
      ...overRows.map(rowsExample),
    ]),
  ]);
  const about =
    "These are for [formulas](language.md#formulas). An argument with `?` may be left out, and `…` stands for any number of further ones. " +
    "A pattern, a period and a count of digits must be written out; any other argument may be computed. " +
    "A function that changes text or a date hands a blank on. Every example here is run as a test.";
  return page("Functions", about, contents(FUNCTION_GROUPS), ...sections);
}

function optionsPage(): string {
  const rows = (side: Flag["side"]): string[][] =>
    allFlags()
      .filter((flag) => flag.side === side)
      .map((flag) => [
        ...(side === "run" ? [] : [code(flag.key)]),
        code(flagUsage(flag)),
        flag.default === undefined ? "" : code(String(flag.default)),
        plain(flag.help),
      ]);
  return page(
    "Options",
    "`csvmap run` and a compiled mapper take the same flags. A key goes under `input` or `output`, in a mapping or in the [API](api.md)'s options. " +
      "A flag or an API option beats the mapping, and the mapping beats a file's ending. A switch also takes `=true` and `=false`, and `--no-` turns it off. " +
      "[Files](files.md) tells what is detected, and how.",
    "## Running",
    table(["flag", "default", "meaning"], rows("run")),
    "## Reading",
    table(["`input` key", "flag", "default", "meaning"], rows("input")),
    "## Writing",
    table(["`output` key", "flag", "default", "meaning"], rows("output")),
  );
}

function errorsPage(): string {
  const compiling = Object.entries(CATALOGUE).map(([name, { severity, about, hint }]) => [
    code(name),
    severity,
    `${about}${hint ? ` To mend it, ${hint}.` : ""}`,
  ]);
  return page(
    "Errors and warnings",
    "Codes are stable; the wording of messages is not. The exit status is 0 when done, 1 if the mapping or the data is at fault, and 2 if the command line is.",
    "## In a mapping",
    "Each comes with `file:line:column`. `csvmap check --json` prints them as a list of objects with `severity`, `code`, `message`, `hint`, `file`, `line`, `column`, `endLine`, `endColumn` and `excerpt`.",
    table(["code", "kind", "meaning"], compiling),
    "## In a run",
    "A row error stops the run, unless the row is [rejected](bad-rows.md).",
    table(
      ["code", "kind", "meaning"],
      Object.entries(RUN_CODES).map(([name, { kind, about }]) => [code(name), kind, about]),
    ),
  );
}

export function referencePages(): Map<string, string> {
  return new Map([
    ["docs/transformers.md", transformersPage()],
    ["docs/functions.md", functionsPage()],
    ["docs/options.md", optionsPage()],
    ["docs/errors.md", errorsPage()],
  ]);
}
