import { indexNames, withAliases } from "../base/names.js";
import type { Expectations } from "../contracts/rows.js";
import { shortRowsAbove } from "../faults/catalogue/layout.js";
import { guessedFirstRow, guessedHeaderLine } from "../faults/catalogue/reading.js";
import type { Fault } from "../faults/fault.js";
import type { InputSettings } from "../options/settle.js";
import { chooseDelimiter, delimiterAt, findFirstRow, findHeader, type TableStart } from "./table-start.js";
import type { Line, TopLines } from "./top-lines.js";

export interface SearchRequest {
  readonly settings: InputSettings;
  readonly expected: Expectations;
}

export interface FoundStart {
  /** The header, or else the first row. */
  readonly line: Line;
  /** Text above it is taken for titles. */
  readonly hasTitles: boolean;
  /** What to tell of that, at its line. */
  readonly note: Fault | undefined;
  /** A line further down that may be the header just as well. */
  readonly rival: Line | undefined;
  /** How many of the needed columns it names. */
  readonly namesFound: number;
}

interface NamedStart extends TableStart {
  readonly lines: TopLines;
  readonly count: number;
}

/** The first line with every needed name, or else the one with most, so that the error names what it lacks. */
function findNames(ways: readonly TopLines[], { settings, expected: { needed } }: SearchRequest): NamedStart | undefined {
  const { aliases, matchesLoosely, skipLines } = settings;
  const countIn = (cells: readonly string[]): number => {
    const find = withAliases(
      indexNames(cells, () => matchesLoosely),
      cells,
      aliases,
    );
    return needed.filter((name) => find(name).length > 0).length;
  };
  let best = { count: 0, index: 0, ways };
  for (let index = 0; best.count < needed.length && (skipLines === undefined || index === 0); index++) {
    const lines = ways.map((some) => some.candidate(index));
    if (!lines.some(Boolean)) break;
    const counts = lines.map((line) => (line ? countIn(line.cells) : 0));
    const count = Math.max(...counts);
    if (count > best.count) best = { count, index, ways: ways.filter((_, position) => counts[position] === count) };
  }
  if (best.count === 0) return undefined;
  const lines = delimiterAt(best.ways, best.index);
  return { lines, line: lines.candidate(best.index)!, count: best.count };
}

/** Finds where the table begins: by the names of its columns, or else by its shape. Each way of reading the lines must have one. */
export function searchTable(ways: readonly TopLines[], request: SearchRequest): FoundStart {
  const { settings, expected } = request;
  const looksFurther = settings.skipLines === undefined;
  const byNames = settings.header ? findNames(ways, request) : undefined;
  const width = settings.header ? undefined : settings.columns?.length;
  const lines = byNames?.lines ?? (looksFurther ? chooseDelimiter(ways, width) : delimiterAt(ways, 0, width));
  const first = lines.candidate(0)!;
  const byShape = (): TableStart => (settings.header ? findHeader(lines) : findFirstRow(lines, width !== undefined));
  const { line, rival, isDoubtful }: TableStart = byNames ?? (looksFurther ? byShape() : { line: first });
  const hasTitles = line !== first;
  const titlesNote = settings.header ? guessedHeaderLine : guessedFirstRow;
  return {
    line,
    hasTitles,
    note: isDoubtful ? shortRowsAbove() : hasTitles ? titlesNote() : undefined,
    rival: expected.needed.length === 0 ? rival : undefined,
    namesFound: byNames?.count ?? 0,
  };
}

/** The names of a table that has no header. */
export function positionalNames({ columns }: InputSettings, width: number): readonly string[] {
  return columns ?? Array.from({ length: width }, (_, position) => String(position));
}
