import { type FindName, indexNames, namesOf, respell } from "../base/names.js";
import type { BoundInput } from "../contracts/columns.js";
import { ABSENT_WORD, type CellType, type OutputColumn } from "../contracts/output.js";
import type { Program } from "../contracts/program.js";
import type { Header } from "../contracts/rows.js";
import { columnsDiffer, nothingToCopy, nothingToWrite, notInFirstInput, undeclaredColumns } from "../faults/catalogue/columns.js";
import { failure } from "../faults/error.js";
import type { Place, Warn } from "../faults/fault.js";
import { checkHeader } from "./check-header.js";
import { isOpenCopy, keyOf, type LaidColumn, layOut, stepsFor } from "./layout.js";
import { findDemand } from "./needs.js";

/** The columns of each requested group. */
type Layouts = readonly (readonly LaidColumn<CellType>[])[];

export interface BinderRequest {
  readonly program: Program;
  readonly groups: readonly string[];
  /** `input.columns`. */
  readonly declared: readonly string[] | undefined;
  readonly warn: Warn;
}

/** The names that an open copy brings into `these`, and that are not in `those`. */
function copiedOnlyIn(these: Layouts, those: Layouts): string[] {
  const names = these.flatMap((columns, group) => {
    const keys = new Set(those[group]!.map(keyOf));
    return namesOf(columns.filter((column) => isOpenCopy(column.step) && !keys.has(keyOf(column))));
  });
  return [...new Set(names)];
}

function toOutputColumn({ name, repeat, step }: LaidColumn<CellType>, find: FindName): OutputColumn {
  const cellAt = (position: number | undefined): number => (position === undefined ? -ABSENT_WORD : 2 * position);
  if (step.kind === "remove") return { name, source: -ABSENT_WORD, type: undefined };
  if (step.kind === "copy") return { name, source: cellAt(find(name)[repeat]), type: undefined };
  return { name, source: typeof step.source === "string" ? cellAt(find(step.source).at(-1)) : -step.source, type: step.type };
}

/** Binds each input's header to the mapping. The first input fixes the output columns. */
export class Binder {
  private readonly request: BinderRequest;
  private first: { readonly names: readonly string[]; readonly layouts: Layouts } | undefined;

  constructor(request: BinderRequest) {
    this.request = request;
  }

  bind(header: Header): BoundInput {
    const { program, groups, declared, warn } = this.request;
    const place: Place = { input: header.input, line: header.line };
    // A name that the mapping computes too, or a built-in, must not lose its meaning to a header that is merely like it.
    const spellings = new Set([...(declared ?? []), ...(this.first?.names ?? []), ...program.columns.names]);
    const find = indexNames(header.names, (name) => !program.isCompat && spellings.has(name));
    const lacks = (name: string): boolean => find(name).length === 0;

    const { runs, needs } = findDemand(program.columns, groups, find);
    const undelivered = (declared ?? []).filter(lacks).map((column) => ({ column }));
    checkHeader([...undelivered, ...needs], { program, header, find, warn });
    for (const step of stepsFor(program.columns.steps, groups)) {
      if (step.kind !== "copy") continue;
      for (const name of step.include?.filter(lacks) ?? []) warn(nothingToCopy(name).at({ ...place, mapping: step.at }));
    }

    const names = respell(header.names, find, spellings);
    const layouts = this.alignWithFirst(names, place).map((columns) => columns.map((column) => toOutputColumn(column, find)));
    return {
      header,
      names,
      layouts,
      runs: (step) => runs[step]!,
      offset: (name) => (lacks(name) ? -1 : 2 * find(name).at(-1)!),
    };
  }

  private layOut(names: readonly string[]): Layouts {
    const { program, groups } = this.request;
    return groups.map((group) => layOut(stepsFor(program.columns.steps, [group]), names, program.isCompat));
  }

  /** This input's columns, in the order of the first input's. */
  private alignWithFirst(names: readonly string[], place: Place): Layouts {
    const { declared, warn } = this.request;
    const own = this.layOut(declared ?? names);
    this.first ??= { names, layouts: own };
    const first = this.first.layouts;

    const undeclared = declared ? copiedOnlyIn(this.layOut(names), own) : [];
    if (undeclared.length > 0) warn(undeclaredColumns(undeclared).at(place));
    if (own !== first) {
      const [lacking, added] = [copiedOnlyIn(first, own), copiedOnlyIn(own, first)];
      if (lacking.length + added.length > 0) throw failure(columnsDiffer(lacking, added), place);
    }
    return first.map((wanted, group) => {
      const byKey = new Map(own[group]!.map((column) => [keyOf(column), column]));
      const aligned = wanted.map((column) => byKey.get(keyOf(column)) ?? column);
      for (const column of wanted) byKey.delete(keyOf(column));
      for (const { name } of byKey.values()) warn(notInFirstInput(name).at(place));
      if (aligned.length === 0) warn(nothingToWrite().at(place));
      return aligned;
    });
  }
}
