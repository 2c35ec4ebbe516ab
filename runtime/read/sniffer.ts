import { indexNames, withAliases } from "../base/names.js";
import type { Dialect } from "../contracts/rows.js";
import type { Heap } from "../memory/heap.js";
import type { InputSettings } from "../options/settle.js";
import { REJECTS_HEADER } from "./signature.js";
import { headerByShape } from "./titles.js";
import { type Reading, type Stretch, TopLines } from "./top-lines.js";

const USUAL_DELIMITERS = [",", ";", "\t", "|"];
/** Excel's way of naming the delimiter. */
const SEP_LINE = /^"?sep=([^\r\n])"?\1*[\r\n]/i;

export interface Expectations {
  /** The columns that mark the header. */
  readonly needed: readonly string[];
  /** Names match exactly, and nothing is taken for padding or a `sep=` line. */
  readonly isCompat: boolean;
}

export interface FoundTable {
  /** Where it begins, or 0 if the lines to skip go on past the end. */
  readonly start: number;
  readonly dialect: Dialect;
  /** Text above it is taken for titles. */
  readonly hasTitles: boolean;
}

/** The readings of the first line with every needed name, or else of the best one, so that the error names what it lacks. */
function linesByNames(
  candidates: Iterable<Reading[]>,
  { needed, isCompat }: Expectations,
  { aliases }: InputSettings,
): Reading[] | undefined {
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

function findTable(top: TopLines, start: number, settings: InputSettings, expected: Expectations): FoundTable {
  const { header: hasHeader, skipLines, quote, escape: escapeMark, comment, trim } = settings;
  const separator = SEP_LINE.exec(top.textOf(start))?.[1];
  const belowSeparator = separator ? top.after(start) : start;
  const rejectsDelimiter = REJECTS_HEADER.exec(top.textOf(belowSeparator))?.[1];
  if (rejectsDelimiter)
    return { start: belowSeparator, dialect: { delimiter: rejectsDelimiter, quote: '"', isRejectsFile: true }, hasTitles: false };

  const declared = expected.isCompat ? undefined : separator;
  const named = settings.delimiter ?? declared;
  const delimiters = named ? [named] : USUAL_DELIMITERS.filter((mark) => mark !== quote && mark !== escapeMark);
  const dialects = delimiters.map((delimiter): Dialect => ({ delimiter, quote, escape: escapeMark, comment, trim }));
  let first = start;
  for (let left = skipLines || (declared ? 1 : 0); first !== 0 && left > 0; left--) first = top.after(first);

  const candidates = (): Iterable<Reading[]> => top.candidates(first, dialects, hasHeader && !expected.isCompat);
  const [firstLine] = candidates();
  if (!firstLine) return { start: first, dialect: dialects[0]!, hasTitles: false };
  let header: Reading;
  if (!hasHeader) header = top.choose(firstLine, settings.columns?.length);
  else if (skipLines !== undefined) header = top.choose(linesByNames([firstLine], expected, settings) ?? firstLine);
  else {
    const byNames = linesByNames(candidates(), expected, settings);
    header = byNames ? top.choose(byNames) : (headerByShape(top, candidates()) ?? firstLine[0]!);
  }
  return { start: header.start, dialect: header.dialect, hasTitles: header.start > firstLine[0]!.start };
}

/**
 * Finds the header and the dialect. Nothing means that it needs more text. It is then started again from the top,
 * so its answer depends on the text and never on where a chunk ends.
 */
export function sniff(heap: Heap, stretch: Stretch, settings: InputSettings, expected: Expectations): FoundTable | undefined {
  const top = new TopLines(heap, stretch);
  const found = findTable(top, stretch.start, settings, expected);
  return top.needsMore ? undefined : found;
}
