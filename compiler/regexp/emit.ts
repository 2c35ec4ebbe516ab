import type { Place } from "../../runtime/faults/fault.js";
import { type Code, doc, helpers, join, js, NOTHING, regExpLiteral, variable } from "../code/code.js";
import { ABSENT, appendAscii, fromText, heap, slice, toText, Value } from "../code/symbols.js";
import type { Emitter } from "../language/expression.js";
import type { Lowered, Pattern } from "../language/pattern.js";
import { leastLength } from "./lower.js";
import { address, bytes, end, Matcher, type Progress, start } from "./matcher.js";
import type { TemplatePart } from "./template.js";

const { matches, replaceMatches } = helpers("values/regexp", "matches", "replaceMatches");

const value = variable("value");
const from = variable("from");
const SEARCH = variable("search");

export interface Replacement {
  readonly pattern: Pattern;
  readonly replacement: string;
  readonly parts: readonly TemplatePart[];
}

function isAnchored({ elements }: Lowered): boolean {
  return elements.find((element) => element.kind !== "open")?.kind === "start";
}

/** Tries each place in turn, and ends with `otherwise` if that can be reached. */
function search(out: Emitter, lowered: Lowered, onMatch: (progress: Progress, from: Code) => Code, otherwise: Code): Code {
  const first = isAnchored(lowered) ? start : from;
  const { code, canFail } = new Matcher(out, lowered, (progress) => onMatch(progress, first)).attempt(first);
  if (first === start) return join([code, canFail && otherwise], "\n");
  const least = leastLength(lowered.elements);
  return js`${code.has(SEARCH) && js`search: `}for (let ${from} = ${start}; ${from}${least > 0 && js` + ${least}`} <= ${end}; ${from}++) {
      ${code}
    }
    ${otherwise}`;
}

function declare(out: Emitter, role: string, pattern: Pattern, returns: Code, beyondAscii: () => Code, body: Code): Code {
  const name = out.names.camel(out.subject, role);
  const checked = join(
    [
      (pattern.lowered?.needsAscii ?? true) && js`if (!${heap}.isAscii(${start}, ${end})) return ${beyondAscii()};`,
      body.has(bytes) && js`${body.has(SEARCH) ? js`let` : js`const`} { bytes } = ${heap};`,
      body,
    ],
    "\n",
  );
  out.inputFunction(js`${doc(`The pattern ${pattern.source}${pattern.lowered ? ", on bytes" : ""}.`)}
    function ${name}(${[start, end, value].some((name) => checked.has(name)) ? js`value` : js`_value`}: ${Value}): ${returns} {
      ${checked.has(start) && js`const start = ${heap}.words[value]!;`}
      ${checked.has(end) && js`const end = ${heap}.words[value + 1]!;`}
      ${checked}
    }`);
  return name;
}

function patternConstant(out: Emitter, { source, flags }: Pattern): Code {
  return out.moduleConstant("PATTERN", regExpLiteral(source, flags));
}

export function emitTest(pattern: Pattern, tested: Code, out: Emitter): Code {
  const onText = (subject: Code): Code => js`${matches}(${toText}(${heap}, ${subject}), ${patternConstant(out, pattern)})`;
  if (!pattern.lowered) return onText(tested);
  const body = search(out, pattern.lowered, () => js`return true;`, js`return false;`);
  return js`${declare(out, "Matches", pattern, js`boolean`, () => onText(value), body)}(${tested})`;
}

/** A stretch of the value to copy, or literal text. */
type Piece = readonly [Code, Code] | string;

function piecesOf(parts: readonly TemplatePart[], { at, opened, closed }: Progress, first: Code): Piece[] {
  return parts.flatMap((part): Piece[] => {
    if ("text" in part) return [part.text];
    if ("side" in part) return [part.side === "before" ? [start, first] : [address(at), end]];
    if (part.group === 0) return [[first, address(at)]];
    return closed.has(part.group) ? [[address(opened.get(part.group)!), address(closed.get(part.group)!)]] : [];
  });
}

const isEmpty = (piece: Piece): boolean => typeof piece !== "string" && piece[0].text === piece[1].text;

function append(pieces: readonly Piece[], out: Emitter): Code[] {
  return pieces.flatMap((piece) =>
    isEmpty(piece) ? [] : typeof piece === "string" ? out.appendText(piece) : js`${heap}.append(${piece[0]}, ${piece[1]});`,
  );
}

function replaceFirst({ parts }: Replacement, lowered: Lowered, out: Emitter): Code {
  const onMatch = (progress: Progress, first: Code): Code => {
    const all: Piece[] = [[start, first], ...piecesOf(parts, progress, first), [address(progress.at), end]];
    const [only = "", ...more] = all.filter((piece) => !isEmpty(piece));
    if (more.length === 0)
      return typeof only === "string" ? js`return ${out.text(only)};` : js`return ${slice}(${heap}, ${only[0]}, ${only[1]});`;
    return js`${heap}.open();
      ${append(all, out)}
      return ${heap}.close();`;
  };
  return search(out, lowered, onMatch, js`return ${ABSENT};`);
}

function replaceAll({ parts }: Replacement, lowered: Lowered, out: Emitter): Code {
  // Appending may replace the array.
  const readsBytes = new Matcher(out, lowered, () => NOTHING).attempt(from).code.has(bytes);
  const onMatch = (progress: Progress): Code => js`${append([[js`copied`, from], ...piecesOf(parts, progress, from)], out)}
    ${readsBytes && js`bytes = ${heap}.bytes;`}
    found = true;
    copied = ${address(progress.at)};
    if (copied > ${from}) ${from} = copied - 1;
    continue ${SEARCH};`;
  const ending = js`if (!found) return ${ABSENT};
    ${heap}.append(copied, ${end});
    return ${heap}.close();`;
  return js`let found = false;
    let copied = ${start};
    ${heap}.open();
    ${search(out, lowered, onMatch, ending)}`;
}

/** RegExp finds the matches, and the result is put together from bytes. In ASCII, an index is an offset. */
function replaceByExec({ pattern, parts }: Replacement, out: Emitter): Code {
  const regExp = patternConstant(out, pattern);
  const appended = parts.map((part) => {
    if ("text" in part) return out.appendText(part.text);
    if ("side" in part)
      return part.side === "before" ? js`${heap}.append(${start}, ${from});` : js`${heap}.append(copied, ${end});`;
    return part.group === 0 ? js`${heap}.append(${from}, copied);` : js`${appendAscii}(${heap}, match[${part.group}] ?? "");`;
  });
  const goOn = js`if (copied === ${from}) ${regExp}.lastIndex++;
    match = ${regExp}.exec(text);`;
  return js`const text = ${toText}(${heap}, ${value});
    ${regExp}.lastIndex = 0;
    let match = ${regExp}.exec(text);
    if (match === null) return ${ABSENT};
    let copied = ${start};
    ${heap}.open();
    while (match !== null) {
      const ${from} = ${start} + match.index;
      ${heap}.append(copied, ${from});
      copied = ${from} + match[0].length;
      ${appended}
      ${pattern.flags.includes("g") ? goOn : js`match = null;`}
    }
    ${heap}.append(copied, ${end});
    return ${heap}.close();`;
}

/** An expression for the replaced value, which is absent if nothing matches. */
export function emitReplacement(data: Replacement, subject: Code, out: Emitter, place: Place): Code {
  const { pattern, replacement } = data;
  const { lowered } = pattern;
  const onText = (text: Code): Code =>
    js`${fromText}(${heap}, ${replaceMatches}(${toText}(${heap}, ${text}), ${patternConstant(out, pattern)}, ${replacement}), ${out.place(place)})`;
  const replaceLowered = lowered && pattern.flags.includes("g") && !isAnchored(lowered) ? replaceAll : replaceFirst;
  const body = lowered ? replaceLowered(data, lowered, out) : replaceByExec(data, out);
  return js`${declare(out, "Replaced", pattern, Value, () => onText(value), body)}(${subject})`;
}
