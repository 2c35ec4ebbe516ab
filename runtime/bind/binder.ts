import { type FindName, indexNames, namesOf, renameHeader, withAliases } from "../base/names.js";
import type { BoundInput, ColumnStep } from "../contracts/columns.js";
import type { CellType } from "../contracts/output.js";
import type { Program } from "../contracts/program.js";
import type { RowState } from "../contracts/row-state.js";
import { fileNameOf, type Header, LACKS_COLUMN, mixesInputs } from "../contracts/rows.js";
import {
  columnsDiffer,
  hiddenColumn,
  namesBecomeOne,
  nothingToCopy,
  nothingToWrite,
  notInFirstInput,
  undeclaredColumns,
} from "../faults/catalogue/columns.js";
import { failure } from "../faults/error.js";
import { asFault, type Place } from "../faults/fault.js";
import { ABSENT } from "../memory/heap.js";
import { fromText, toText } from "../memory/text.js";
import type { InputSettings } from "../options/settle.js";
import { checkHeader } from "./check-header.js";
import { isOpenCopy, keyOf, type LaidColumn, type LayoutRules, layOut, namesWanted, stepsFor } from "./layout.js";
import { findDemand, isHidden } from "./needs.js";
import { Sources } from "./sources.js";

/** The columns of each requested group. */
type Layouts = readonly (readonly LaidColumn<CellType>[])[];

export interface BinderRequest {
  readonly program: Program;
  readonly state: RowState;
  readonly groups: readonly string[];
  readonly settings: InputSettings;
}

/** The columns of the rows that the steps see. */
interface Columns {
  readonly names: readonly string[];
  readonly find: FindName;
}

/** The names that an open copy brings into `these`, and that are not in `those`. */
function copiedOnlyIn(these: Layouts, those: Layouts): string[] {
  const names = these.flatMap((columns, group) => {
    const keys = new Set(those[group]!.map(keyOf));
    return namesOf(columns.filter((column) => isOpenCopy(column.step) && !keys.has(keyOf(column))));
  });
  return [...new Set(names)];
}

/** Binds each input's header to the mapping. The first input fixes the output columns. */
export class Binder {
  private readonly request: BinderRequest;
  private first: { readonly names: readonly string[]; readonly layouts: Layouts } | undefined;

  constructor(request: BinderRequest) {
    this.request = request;
  }

  bind(header: Header): BoundInput {
    const { program, groups, settings, state } = this.request;
    const { steps, expansion, expander, namesakes = [], helpers = [] } = program.columns;
    const place: Place = { input: header.input, line: header.line };
    const own = this.readHeader(header);
    const expanded = expander?.bind(program.columns, groups, own, place);
    const { names, find }: Columns = expanded ? { names: expanded.names, find: expander!.findExpanded(expanded, own.find) } : own;

    const { runs, needs } = findDemand(program.columns, groups, find);
    checkHeader(needs, { program, header, names: expanded?.names, find, aliases: settings.aliases, warn: state.warn });
    for (const namesake of namesakes) {
      if (isHidden(namesake, find))
        state.warn(hiddenColumn(namesake.user).at({ ...place, column: namesake.name, mapping: namesake.at }));
    }
    for (const step of stepsFor(steps, groups)) {
      if (step.kind !== "copy") continue;
      const lacking = namesWanted(step).filter((name) => find(name).length === 0);
      for (const name of lacking) state.warn(nothingToCopy(name).at({ ...place, mapping: step.at }));
    }

    const declared = settings.columns && (expander ? expander.expandNames(expansion!, settings.columns) : settings.columns);
    const sources = new Sources({ steps, runs, names, find, declared, firstWord: program.rows.recordSize });
    const uncopied = mixesInputs(header) ? [LACKS_COLUMN] : header.names.slice(header.names.length - (header.helpers ?? 0));
    const copiable = names.filter((name) => !uncopied.includes(name));
    const layouts = this.alignWithFirst(own.names, copiable, declared, place);
    return {
      header,
      names: own.names,
      expansion: expanded,
      recordSize: sources.recordSize * (1 + (program.rows.itemCount ?? 0)),
      fileName: fileNameOf(header),
      layouts: layouts.map((columns) => columns.map((column) => sources.of(column))),
      helpers: helpers.map((index) => sources.ofStep(steps[index] as ColumnStep)),
      runs: (step) => runs[step]!,
      enters: () => true,
      offset: (name) => sources.offset(name),
      copied: (step) => sources.copied(steps[step]!),
      copiedWord: (step, name) => sources.copiedWord(steps[step]!, sources.offset(name)),
    };
  }

  /** The header in the mapping's spelling, once it is known to have what is declared and what is expanded. */
  private readHeader(header: Header): Columns {
    const { program, settings, state } = this.request;
    const { columns: declared = [], aliases = {} } = settings;
    const { names: named, expansion, expander } = program.columns;
    // A name that the mapping computes too, or a built-in, must not lose its meaning to a header that is merely like it.
    const spellings = new Set([...Object.keys(aliases), ...declared, ...(this.first?.names ?? []), ...named]);
    const exact = indexNames(header.names, (name) => settings.matchesLoosely && spellings.has(name));
    const find = withAliases(exact, header.names, aliases, header.isRejectsFile);
    const undelivered = declared.filter((name) => find(name).length === 0).map((column) => ({ column }));
    const expanded = (expander?.sourcesOf(expansion) ?? []).map((column) => ({ column, at: expansion!.at }));
    checkHeader([...undelivered, ...expanded], { program, header, find, aliases, warn: state.warn });
    return { names: renameHeader(header.names, find, spellings), find };
  }

  private layOut(names: readonly string[], place: Place): Layouts {
    const { program, groups, state } = this.request;
    const renamers = new Map(program.columns.steps.map((step) => [step, step.kind === "copy" ? step.renamer?.(state) : undefined]));
    const rules: LayoutRules<CellType> = {
      repeatsNames: program.manners.allowsRepeats,
      newName(step, name) {
        try {
          const made = renamers.get(step)?.(fromText(state.heap, name)) ?? ABSENT;
          return made === ABSENT ? name : toText(state.heap, made);
        } catch (error) {
          throw failure(asFault(error), { ...place, column: name });
        }
      },
      clash(step, both, name) {
        throw failure(namesBecomeOne(both, name), { ...place, mapping: step.at });
      },
    };
    return groups.map((group) => layOut(stepsFor(program.columns.steps, [group]), names, rules));
  }

  /** This input's columns, in the order of the first input's. */
  private alignWithFirst(
    headerNames: readonly string[],
    names: readonly string[],
    declared: readonly string[] | undefined,
    place: Place,
  ): Layouts {
    const { warn } = this.request.state;
    const own = this.layOut(declared ?? names, place);
    this.first ??= { names: headerNames, layouts: own };
    const first = this.first.layouts;

    const undeclared = declared ? copiedOnlyIn(this.layOut(names, place), own) : [];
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
