import { positionsByName } from "../../runtime/base/names.js";
import { show, showList } from "../../runtime/base/show.js";
import { nearest } from "../../runtime/base/suggest.js";
import type { Header } from "../../runtime/contracts/rows.js";
import { guessType } from "./guess-type.js";

export interface DraftRequest {
  readonly sample: { readonly header: Header; readonly rows: readonly (readonly string[])[] };
  readonly target: Header | undefined;
  /** How the mapping names the JSON Schema. */
  readonly schema: string;
  readonly sampleName: string;
  /** What it took to read the sample. */
  readonly input: Readonly<Record<string, string | undefined>>;
}

export interface Draft {
  readonly text: string;
  /** The target's columns that found no partner. */
  readonly unpaired: readonly string[];
}

/** Characters that YAML takes for line ends, or does not allow. */
const escapeUnsafe = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029\ufeff\ufffe\uffff]/gu, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);

function scalar(text: string): string {
  const isPlain = /^\p{L}([\p{L}\p{N} _./-]*[\p{L}\p{N}_.])?$/u.test(text) && !/^(null|true|false)$/i.test(text);
  return isPlain ? text : escapeUnsafe(JSON.stringify(text));
}

const comment = (text: string): string => `# ${escapeUnsafe(text)}`;

function section(name: string, options: DraftRequest["input"]): string[] {
  const lines = Object.entries(options).flatMap(([key, value]) => (value === undefined ? [] : `  ${key}: ${scalar(value)}`));
  return lines.length > 0 ? [`${name}:`, ...lines, ""] : [];
}

/** `Unit Price`, `unit_price` and `unitPrice` are one name. */
const essence = (name: string): string =>
  name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "") || name;

function partnerOf(name: string, candidates: readonly string[]): string | undefined {
  const alike = candidates.filter((candidate) => essence(candidate) === essence(name));
  return alike.includes(name) ? name : alike.length === 1 ? alike[0] : undefined;
}

function pairedStep(from: string, to: string, cells: readonly string[]): string[] {
  const guess = guessType(cells);
  const lines = ["- type: transformColumn", `  fromCol: ${scalar(from)}`, `  toCol: ${scalar(to)}`];
  if (!guess) return lines;
  const advice = `Looks like ${guess.what}, such as ${show(cells.find((cell) => cell.trim() !== "")!)}.${guess.transformers.length > 1 ? " The sample fits several forms, so choose one:" : ""}`;
  return [
    ...lines,
    ...[advice, ...guess.transformers.map((transformer) => `valueTransformers: [${transformer}]`)].map(
      (line) => `  ${comment(line)}`,
    ),
  ];
}

function unpairedStep(name: string, unused: readonly string[]): string[] {
  const near = [
    ...nearest(name, unused),
    ...unused.filter(
      (other) => essence(other).length > 2 && (essence(other).includes(essence(name)) || essence(name).includes(essence(other))),
    ),
  ];
  const advice = `TODO: no column of the sample pairs with ${show(name)}${near.length > 0 ? `; perhaps ${showList([...new Set(near)].slice(0, 3))}` : ""}. Give it a value, or a fromCol in place of the constant.`;
  return [comment(advice), "- type: addColumn", `  toCol: ${scalar(name)}`, '  valueTransformers: [{ type: constant, value: "" }]'];
}

/** A commented mapping that passes `check`. It changes no value: what it guesses stays in comments. */
export function draftMapping({ sample, target, schema, sampleName, input }: DraftRequest): Draft {
  const { names } = sample.header;
  const positions = positionsByName(names);
  const readable = names.filter((name) => positions.get(name)!.length === 1);
  const cellsOf = (name: string): string[] => sample.rows.map((row) => row[positions.get(name)![0]!]!);
  const wanted = [...new Set(target?.names ?? readable)];
  const partners = new Map(wanted.map((name) => [name, partnerOf(name, readable)]));
  const used = new Set(partners.values());
  const unused = readable.filter((name) => !used.has(name));
  const repeated = [...positions.keys()].filter((name) => !readable.includes(name));

  const steps = [...partners].flatMap(([name, partner]) =>
    partner === undefined ? unpairedStep(name, unused) : pairedStep(partner, name, cellsOf(partner)),
  );
  const delimiter = target?.dialect?.delimiter ?? ",";
  const lines = [
    comment(`yaml-language-server: $schema=${schema}`),
    comment("A draft. Try it with: csvmap run THIS-FILE SAMPLE --preview"),
    `description: ${scalar(`Maps files like ${sampleName}.`)}`,
    "",
    ...section("input", input),
    ...section("output", { delimiter: delimiter === "," ? undefined : delimiter }),
    comment("Each step writes a column, in this order."),
    "columnMapping:",
    ...(repeated.length > 0 && !target
      ? [
          `  ${comment(`A copy keeps ${showList(repeated)}, which cannot be read, as each stands more than once.`)}`,
          "  - type: copyFromOriginal",
        ]
      : []),
    ...steps.map((line) => `  ${line}`),
    ...(target && unused.length + repeated.length > 0
      ? ["", comment(`Not used from the sample: ${[...unused, ...repeated].map(show).join(", ")}`)]
      : []),
    ...(target && wanted.length < target.names.length
      ? ["", comment("TODO: the target repeats a name, which a mapping writes only once.")]
      : []),
  ];
  return { text: `${lines.join("\n")}\n`, unpaired: wanted.filter((name) => partners.get(name) === undefined) };
}
