import { CsvmapError, type Place, show, showList, showPositions, type Warn } from "../errors.js";
import type { Binding, CellType, ColumnStep, CopyStep, Program } from "../program.js";
import type { Header } from "../read/rows.js";
import { didYouMean } from "../suggest.js";
import { keyOf, type LaidColumn, layOutApart, stepsFor } from "./layout.js";
import { type FindName, indexNames, respell } from "./names.js";
import type { ColumnNeed, Demand } from "./needs.js";

export interface OutputColumn {
  readonly name: string;
  /** Twice an input column's position, or minus a word of the record. */
  readonly source: number;
  /** Its type is none for text. */
  readonly step: { readonly kind: string; readonly type?: CellType };
}

export interface BoundInput extends Binding {
  readonly header: Header;
  /** The header's names, in the mapping's spelling. */
  readonly names: readonly string[];
  /** The columns of each requested group. */
  readonly layouts: readonly (readonly OutputColumn[])[];
}

export type Bind = (header: Header) => BoundInput;

/** The record's word that is always absent. */
export const ABSENT_WORD = 2;

const checkNeeds = (
  program: Program,
  needs: readonly ColumnNeed[],
  find: FindName,
  { input, line, names }: Header,
  warn: Warn,
): void => {
  for (const need of needs) {
    const { column, missing } = need;
    const positions = find(column);
    const place = { input, line, column, mapping: need.at };
    const isRepeated = positions.length > 1;
    const repeated = `the header has this name more than once, at ${showPositions(positions)}`;
    if (program.rules?.lastRepeatWins && isRepeated) {
      if (needs.find((other) => other.column === column) === need) warn("repeated-column", `${repeated}; the last is read`, place);
    } else if (isRepeated)
      throw new CsvmapError("repeated-column", `${repeated}; rename one, or use --no-header with --columns`, place);
    if (
      program.rules &&
      !positions.length &&
      missing === "warn" &&
      needs.find((other) => other.column === column && other.missing === missing) === need
    )
      warn("unknown-column", "the input has no such column, so it is read as absent", place);
    if (positions.length || missing) continue;
    const [, ...others] = new Set(needs.flatMap((other) => (other.missing || find(other.column).length ? [] : other.column)));
    const written = program.steps.flatMap((step) => (step.kind === "column" && step.name !== column ? step.name : []));
    const hint = need.hint ?? "check --delimiter, --skip-lines and --no-header.";
    const advice = didYouMean(column, [...names, ...written]) ?? hint;
    throw new CsvmapError(
      "unknown-column",
      `the input has no such column${others.length ? `, nor ${showList(others)}` : ""}; ${advice} It has ${showList(names)}`,
      place,
    );
  }
};

/** Binds each input's header to the mapping. The first input fixes the output columns. */
export const createBinder = (
  program: Program,
  groups: readonly string[],
  declared: readonly string[] | undefined,
  warn: Warn,
): Bind => {
  const layOut = (names: readonly string[]): LaidColumn<CellType>[][] =>
    groups.map((group) => (program.layOut ?? layOutApart)(program, group, names));
  let firstNames: readonly string[] | undefined;
  let firstLayouts: LaidColumn<CellType>[][] | undefined;

  return (header) => {
    const place: Place = { input: header.input, line: header.line };
    const leftOut = (cause: string, mapping?: string): void => warn("column-left-out", cause, { ...place, mapping });
    // A name that the mapping computes too, or a built-in, must not lose its meaning to a header that is merely like it.
    const spellings = new Set([...(declared ?? []), ...(firstNames ?? []), ...program.names]);
    const find = indexNames(header.names, (name) => !program.rules?.exact && spellings.has(name));
    const { runs, needs } = program.findDemand?.(program, groups, find) ?? (program as Demand);
    const lacks = (name: string): boolean => !find(name).length;
    checkNeeds(program, [...(declared ?? []).filter(lacks).map((column) => ({ column })), ...needs], find, header, warn);

    for (const { include = [], at } of stepsFor(program, groups) as Partial<CopyStep>[])
      for (const name of include.filter(lacks)) leftOut(`the input has no column ${show(name)} to copy`, at);
    const names = respell(header.names, find, spellings);
    const laid = layOut(declared ?? names);
    firstNames ??= names;
    firstLayouts ??= laid;
    program.checkOpenCopies?.(laid, firstLayouts, declared ? layOut(names) : laid, place, warn);

    const layouts = firstLayouts.map((wanted, group) => {
      const own = new Map(laid[group]!.map((column) => [keyOf(column), column]));
      const layout = wanted.map((column): OutputColumn => {
        const { name, repeat, step } = own.get(keyOf(column)) ?? column;
        const { source = ABSENT_WORD } = step as Partial<ColumnStep>;
        const position = step.kind === "copy" ? find(name)[repeat] : typeof source === "string" ? find(source).at(-1) : -source / 2;
        return { name, step, source: position === undefined ? -ABSENT_WORD : (2 * position) | 0 };
      });
      for (const column of wanted) own.delete(keyOf(column));
      for (const { name } of own.values()) leftOut(`the first input has no column ${show(name)} to copy`);
      if (!layout.length) leftOut("no column is left to write");
      return layout;
    });
    return { header, names, runs, layouts, offset: (name) => (2 * (find(name).at(-1) ?? -0.5)) | 0 };
  };
};
