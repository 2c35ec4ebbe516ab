import { CsvmapError, type Place, show, showList, type Warn } from "../errors.js";
import type { InputSettings } from "../options.js";
import type { Binding, ColumnType, Program } from "../program.js";
import type { Header } from "../read/rows.js";
import type { Expectations } from "../read/sniffer.js";
import { didYouMean } from "../suggest.js";
import { isOpenCopy, type LaidColumn, layOut, outputGroups } from "./layout.js";
import { listedNames, NameIndex, positionsByName, respell } from "./names.js";
import { columnsRead, findDemand } from "./needs.js";

export interface OutputColumn {
  readonly name: string;
  /** Twice an input column's position, or minus a word of the record. */
  readonly source: number;
  readonly type: ColumnType;
  readonly point: string;
}

export interface BoundInput extends Binding {
  readonly header: Header;
  /** The header's names, in the mapping's spelling. */
  readonly names: readonly string[];
  /** The columns of each requested group. */
  readonly layouts: readonly (readonly OutputColumn[])[];
}

/** The record's word that is always absent. */
export const ABSENT_WORD = 2;

const keyOf = ({ name, repeat }: LaidColumn): string => `${repeat} ${name}`;

/** Binds each input's header to the mapping. The first input fixes the output columns. */
export class Binder {
  private readonly program: Program;
  private readonly groups: readonly string[];
  private readonly declared: readonly string[] | undefined;
  private readonly warn: Warn;
  private first: { names: readonly string[]; layouts: readonly LaidColumn[][] } | undefined;

  constructor(program: Program, groups: readonly string[], settings: InputSettings, warn: Warn) {
    this.program = program;
    this.groups = groups;
    this.declared = settings.columns;
    this.warn = warn;
  }

  expectations(): Expectations {
    const { required, optional } = columnsRead(this.program, this.groups);
    return { needed: this.declared ?? (required.length > 0 ? required : optional), exact: this.program.rules?.exact ?? false };
  }

  bind(header: Header): BoundInput {
    const { program, groups, declared } = this;
    // A name that the mapping computes too, or a built-in, must not lose its meaning to a header that is merely like it.
    const { required, optional } = columnsRead(program, outputGroups(program.steps));
    const inputNames = new Set([...(declared ?? []), ...listedNames(program.steps), ...required, ...optional]);
    const index = new NameIndex(
      header.names,
      (name) => !program.rules?.exact && (inputNames.has(name) || this.first?.names.includes(name) === true),
    );
    const place = { input: header.input, line: header.line };
    const { runs, reads } = findDemand(program, groups, (name) => index.has(name));
    this.checkReads(
      [...(declared ?? []).filter((name) => !index.has(name)).map((column) => ({ column })), ...reads],
      index,
      header,
    );

    const copies = program.steps
      .filter((step) => step.kind === "copy")
      .filter((step) => step.groups.some((group) => groups.includes(group)));
    for (const { include = [], at } of copies) {
      for (const name of include)
        if (!index.has(name))
          this.warn("column-left-out", `the input has no column ${show(name)} to copy`, { ...place, mapping: at });
    }
    const names = respell(header.names, index, [
      ...(declared ?? []),
      ...(this.first?.names ?? []),
      ...listedNames(program.steps),
      ...reads.map((read) => read.column),
    ]);
    const laid = groups.map((group) => layOut(program, group, declared ?? names));
    if (declared && copies.some(isOpenCopy)) this.warnOfUndeclared(names, place);
    if (laid.some(({ length }) => length === 0)) this.warn("column-left-out", "no column is left to write", place);
    this.first ??= { names, layouts: laid };

    const positions = positionsByName(names);
    const offset = (name: string): number => 2 * (index.find(name).at(-1) ?? -0.5);
    const layouts = laid.map((columns, group) =>
      this.inFirstOrder(columns, group, place).map(({ name, repeat, step }): OutputColumn => {
        const from = step.kind === "column" ? step.source : ABSENT_WORD;
        const position =
          step.kind === "copy"
            ? (positions.get(name) ?? index.find(name))[repeat]
            : typeof from === "string"
              ? index.find(from).at(-1)
              : undefined;
        const source = position !== undefined ? 2 * position : -(typeof from === "number" ? from : ABSENT_WORD);
        return {
          name,
          source,
          type: (step.kind === "column" && step.type) || "string",
          point: (step.kind === "column" && step.point) || ".",
        };
      }),
    );
    return { header, names, runs, layouts, offset };
  }

  private checkReads(reads: ReturnType<typeof findDemand>["reads"], index: NameIndex, { input, line, names }: Header): void {
    const told = new Set<string>();
    for (const { column, missing, at } of reads) {
      const positions = index.find(column);
      if (positions.length === 1 || told.has(column) || (positions.length === 0 && missing && missing !== "warn")) continue;
      told.add(column);
      const place = { input, line, column, mapping: at };
      if (positions.length > 1) {
        const cause = `the header has this name more than once, at positions ${positions.map((position) => position + 1).join(" and ")}`;
        if (!this.program.rules?.lastRepeatWins)
          throw new CsvmapError("repeated-column", `${cause}; rename one, or use --no-header with --columns`, place);
        this.warn("repeated-column", `${cause}; the last is read`, place);
      } else if (missing) this.warn("unknown-column", "the input has no such column, so it is read as absent", place);
      else {
        const written = this.program.steps.flatMap((step) => (step.kind === "column" && step.name !== column ? step.name : []));
        const others = [
          ...new Set(
            reads.filter((read) => !read.missing && read.column !== column && !index.has(read.column)).map((read) => read.column),
          ),
        ];
        const isWrittenLater = this.program.steps.some(
          (step) => step.kind === "column" && step.name === column && !step.needs?.some((need) => need.column === column),
        );
        const hint =
          didYouMean(column, [...names, ...written]) ??
          (isWrittenLater ? "a step writes it, but too late for this reader; see the priorities." : undefined) ??
          "if the header was misread, see --delimiter, --skip-lines and --no-header.";
        throw new CsvmapError(
          "unknown-column",
          `the input has no such column${others.length > 0 ? `, nor ${showList(others)}` : ""}; ${hint} It has ${showList(names)}`,
          place,
        );
      }
    }
  }

  private warnOfUndeclared(names: readonly string[], place: Place): void {
    const declared = new Set(this.declared);
    const copied = this.groups
      .flatMap((group) => layOut(this.program, group, names))
      .filter(({ name, step }) => step.kind === "copy" && !declared.has(name));
    if (copied.length > 0)
      this.warn(
        "column-left-out",
        `not among the declared columns, so not copied: ${showList([...new Set(copied.map(({ name }) => name))])}`,
        place,
      );
  }

  private inFirstOrder(columns: readonly LaidColumn[], group: number, place: Place): readonly LaidColumn[] {
    const wanted = this.first!.layouts[group]!;
    if (wanted === columns) return columns;
    const found = new Map(columns.map((column) => [keyOf(column), column]));
    const wantedKeys = new Set(wanted.map(keyOf));
    const lacking = wanted.filter((column) => !found.has(keyOf(column)));
    const extra = columns.filter((column) => !wantedKeys.has(keyOf(column)));
    const list = (label: string, some: readonly LaidColumn[]): string =>
      some.length > 0 ? `; it ${label} ${showList(some.map(({ name }) => name))}` : "";
    const cause = `the columns to copy are not the same as before${list("lacks", lacking)}${list("adds", extra)}`;
    if ([...lacking, ...extra].some(({ step }) => isOpenCopy(step))) throw new CsvmapError("columns-differ", cause, place);
    if (extra.length > 0) this.warn("column-left-out", cause, place);
    return wanted.map((column) => found.get(keyOf(column)) ?? column);
  }
}
