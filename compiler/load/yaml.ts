import { type Document, isMap, isPair, isScalar, parseDocument, visit } from "yaml";
import { LATEST_VERSION, MAPPING_SCHEMA } from "../../schema/mapping.js";
import { Converter, DEEPEST, type Reading, Stopped, spanIn } from "./converter.js";
import { CONDITION_KEYS, formulaHint, trapAfter } from "./formulas.js";
import { holdsFormula, keyText } from "./short-form.js";
import { findTodos } from "./todos.js";

const YAML_HINTS: Readonly<Record<string, string>> = {
  BAD_DQ_ESCAPE: "put a regular expression in single quotes, where a backslash is plain text",

  TAB_AS_INDENT: "indent with spaces",
  BLOCK_AS_IMPLICIT_KEY: "check the indentation, and quote text that holds a colon",
};

/** A column's name in braces, in text without quotes. */
const BARE_BRACES = /:\s+[^"'{\n]*\{[^:{}\n]*\}/;

function yamlHint(code: string, line: string): string | undefined {
  return BARE_BRACES.test(line) ? "YAML takes braces for a map, so put the text in quotes" : YAML_HINTS[code];
}

/** Keys are text, so `01` and `1` differ. */
function isSameKey(one: unknown, other: unknown): boolean {
  return isScalar(one) && isScalar(other) && keyText(one) === keyText(other);
}

/** Nothing if it is one that this release does not know, which is then reported. */
function versionOf({ contents }: Document, { reporter, compat, start }: Reading): number | undefined {
  const given = isMap(contents) && !compat ? contents.get("version", true) : undefined;
  const version = isScalar(given) ? Number(given.value) : 1;
  if (!(version > LATEST_VERSION)) return version === 2 ? 2 : 1;
  const cause = `the mapping has version ${version} of the language, but this csvmap knows only up to ${LATEST_VERSION}`;
  return void reporter.report("bad-value", spanIn(start, given?.range), { cause }, { hint: "update csvmap" });
}

/** Returns whether the mapping's structure is sound. */
function reportErrors({ errors }: Document, { reporter, start }: Reading, version: number): boolean {
  // After a mistake in the structure, what the parser says is mostly its echo.
  const broken = errors.findIndex(({ code }) => code !== "DUPLICATE_KEY" && code !== "BAD_DQ_ESCAPE");
  const lines = new Set<number>();
  for (const { code, message, pos } of errors.slice(0, broken < 0 ? undefined : broken + 1)) {
    const span = spanIn(start, pos);
    const { line, column } = reporter.position(span.start);
    const text = reporter.lineFrom(span.start - column + 1);
    const cause = code === "MULTIPLE_DOCS" ? "a mapping file holds one document, and here a second begins" : message;
    const hint = (version > 1 && code !== "DUPLICATE_KEY" && code !== "BAD_DQ_ESCAPE" && formulaHint(text)) || yamlHint(code, text);
    if (!lines.has(line)) reporter.report("bad-yaml", span, { cause }, { hint });
    lines.add(line);
  }
  return broken < 0;
}

/** In version 2, `! blank(x)` would lose its `!` and mean the opposite, and a formula that is cut short would be told as several mistakes. */
function reportTraps(document: Document, text: string, { reporter, start }: Reading): boolean {
  let isSound = true;
  visit(document, {
    Node(_key, node, path) {
      const span = spanIn(start, node.range);
      if (node.tag !== undefined) {
        const hint = "to negate a condition, write not; put other text that starts with ! in quotes";
        const tagStart = text.lastIndexOf("!", node.range![0]);
        const tag = /\S+/.exec(text.slice(tagStart))![0];
        reporter.report("unknown-tag", spanIn(start, [tagStart, tagStart + tag.length]), { tag }, { hint, severity: "error" });
        isSound = false;
      }
      const parent = path.at(-1);
      const isCondition = isPair(parent) && CONDITION_KEYS.includes(keyText(parent.key));
      const isBareFormula = isScalar(node) && node.type === "PLAIN" && (isCondition || holdsFormula(node));
      const trap = isBareFormula ? trapAfter(String(node.value), reporter.lineFrom(span.end)) : undefined;
      if (trap) reporter.report("bad-yaml", span, { cause: trap.cause }, { hint: trap.hint });
      if (trap) isSound = false;
    },
  });
  return isSound;
}

/** Nothing if the text cannot be read as YAML, which is then reported. */
export function parseMapping(text: string, reading: Reading): unknown {
  const { reporter, compat, start } = reading;
  const tooDeep = (): undefined =>
    void reporter.report("mapping-too-large", spanIn(start), { excess: `is more than ${DEEPEST} levels deep` });
  try {
    const document = parseDocument(text, { prettyErrors: false, merge: false, uniqueKeys: isSameKey });
    if (document.errors.some(({ code }) => code === "RESOURCE_EXHAUSTION")) return tooDeep();
    const version = versionOf(document, reading);
    if (version === undefined) return undefined;
    for (const { code, pos } of version === 1 ? document.warnings : [])
      if (code === "TAG_RESOLVE_FAILED") reporter.report("unknown-tag", spanIn(start, pos), { tag: text.slice(...pos) });
    for (const todo of compat ? [] : findTodos(text)) reporter.report("todo-left", spanIn(start, [todo.start, todo.end]), {});
    const isSound = reportErrors(document, reading, version) && (version === 1 || reportTraps(document, text, reading));
    return isSound ? new Converter(document, reading, version).convert(document.contents, MAPPING_SCHEMA, 0, false) : undefined;
  } catch (error) {
    if (error instanceof RangeError) return tooDeep();
    if (error instanceof Stopped) return undefined;
    throw error;
  }
}
