import { indexNames, withAliases } from "../base/names.js";
import type { Dialect, Expectations } from "../contracts/rows.js";
import type { InputSettings } from "../options/settle.js";
import { REJECTS_HEADER } from "./encodings/signature.js";
import { type FoundHeader, headerByShape } from "./titles.js";
import type { Reading, TopLines } from "./top-lines.js";

const USUAL_DELIMITERS = [",", ";", "\t", "|"];
/** Excel's way of naming the delimiter. */
const SEP_LINE = /^"?sep=([^\r\n])"?\1*[\r\n]/i;

export interface FoundTable {
  /** Where it begins, or 0 if the lines to skip go on past the end. */
  readonly start: number;
  readonly dialect: Dialect;
  /** Text above it is taken for titles. */
  readonly hasTitles?: boolean;
  /** Without a header: how many cells the first row with text has. */
  readonly width?: number;
  /** Where another line that may be the header begins, and whether it has more cells. */
  readonly rival?: { readonly start: number; readonly isWider: boolean } | undefined;
}

/** The readings of the first line with every needed name, or else of the best one, so that the error names what it lacks. */
function linesByNames(
  candidates: Iterable<Reading[]>,
  { needed, isCompat }: Expectations,
  { aliases }: InputSettings,
): Reading[] | undefined {
  if (needed.length === 0) return undefined;
  let best: Reading[] | undefined;
  let most = 0;
  for (const line of candidates) {
    const found = line.map(({ cells }) => {
      const find = withAliases(
        indexNames(cells, () => !isCompat),
        cells,
        aliases,
      );
      return needed.filter((name) => find(name).length > 0).length;
    });
    if (Math.max(...found) > most) {
      most = Math.max(...found);
      best = line.filter((_, index) => found[index] === most);
    }
    if (most === needed.length) break;
  }
  return best;
}

/** Quotes, marks and padding need the full search. */
const PLAIN_LINE = /^(?:[^"\r\n,;\t|\ufeff]|[,;\t|](?![ \t]))+[\r\n]+$/;

/** The delimiter of a first line that has only one of them and every needed name as it is. The full search would find no other. */
function obviousDelimiter(line: string, delimiters: readonly string[], needed: readonly string[]): string | undefined {
  const [delimiter, other] = delimiters.filter((some) => line.includes(some));
  if (needed.length === 0 || other !== undefined || !USUAL_DELIMITERS.includes(delimiter!) || !PLAIN_LINE.test(line))
    return undefined;
  const cells = line.replace(/[\r\n]+/, "").split(delimiter!);
  return needed.every((name) => name.trim() !== "" && cells.includes(name)) ? delimiter : undefined;
}

/** Finds the header and the dialect. The answer counts only if `top` did not need more text. */
export function findTable(
  top: TopLines,
  start: number,
  settings: InputSettings,
  expected: Expectations,
  takesShortcut = true,
): FoundTable {
  const { header: hasHeader, skipLines, quote, comment, trim, backslashEscapes, excelText } = settings;
  const escapeMark = backslashEscapes && settings.escape === "\\" ? undefined : settings.escape;
  const separator = SEP_LINE.exec(top.textOf(start))?.[1];
  const belowSeparator = separator ? top.after(start) : start;
  const rejectsDelimiter = REJECTS_HEADER.exec(top.textOf(belowSeparator))?.[1];
  if (rejectsDelimiter) return { start: belowSeparator, dialect: { delimiter: rejectsDelimiter, quote: '"', isRejectsFile: true } };

  const declared = expected.isCompat ? undefined : separator;
  const named = settings.delimiter ?? declared;
  const delimiters = named ? [named] : USUAL_DELIMITERS.filter((mark) => mark !== quote && mark !== escapeMark);
  const marks = { quote, escape: escapeMark, comment, trim, backslashEscapes, excelText, keepsMarks: expected.isCompat };
  const isBare = hasHeader && quote === '"' && !(skipLines || separator || comment || trim || backslashEscapes || settings.aliases);
  const obvious = takesShortcut && isBare ? obviousDelimiter(top.textOf(start), delimiters, expected.needed) : undefined;
  if (obvious) return { start, dialect: { delimiter: obvious, ...marks } };

  const dialects = delimiters.map((delimiter): Dialect => ({ delimiter, ...marks }));
  let first = start;
  for (let left = skipLines || (declared ? 1 : 0); first !== 0 && left > 0; left--) first = top.after(first);

  const candidates = (): Generator<Reading[]> => top.candidates(first, dialects, hasHeader && !expected.isCompat);
  const [firstLine] = candidates();
  if (!firstLine) return { start: first, dialect: dialects[0]! };

  if (!hasHeader) {
    const { start: firstText, dialect, cells } = top.choose(firstLine, settings.columns?.length);
    return { start: settings.emptyRows === "keep" ? first : firstText, dialect, width: cells.length };
  }
  const byNames = linesByNames(skipLines === undefined ? candidates() : [firstLine], expected, settings);
  const byShape = byNames || skipLines !== undefined ? undefined : headerByShape(top, candidates());
  const { header, rival }: FoundHeader = byShape ?? { header: top.choose(byNames ?? firstLine) };
  return {
    start: header.start,
    dialect: header.dialect,
    hasTitles: header.start > firstLine[0]!.start,
    rival:
      rival && expected.needed.length === 0 ? { start: rival.start, isWider: rival.cells.length > header.cells.length } : undefined,
  };
}
