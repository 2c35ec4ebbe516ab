import { indexNames, renameHeader, withAliases } from "../base/names.js";
import { DEFAULT_GROUP } from "../contracts/columns.js";
import type { Formats } from "../contracts/formats.js";
import type { Program } from "../contracts/program.js";
import type { InputSettings } from "../options/settle.js";
import { bindExpansion } from "./expansion.js";
import { copyFilter, layOut, stepsFor } from "./layout.js";
import { findDemand } from "./needs.js";

/** The columns of a header whose cells can matter to a group's output. */
export function positionsRead(
  { columns }: Pick<Program, "columns">,
  group: string,
  settings: InputSettings,
  header: readonly string[],
): number[] {
  const { columns: declared, aliases = {} } = settings;
  const spellings = new Set([...Object.keys(aliases), ...(declared ?? []), ...columns.names]);
  const exact = indexNames(header, (name) => settings.matchesLoosely && spellings.has(name));
  const find = withAliases(exact, header, aliases);
  const names = renameHeader(header, find, spellings);
  const copiable = declared ?? names;
  const { runs, needs } = findDemand(columns, [group], find);
  // A name that only a run can tell is taken to escape every removal.
  const laid = layOut(stepsFor(columns.steps, [group]), copiable, {
    newName: (step, name) => (step.renamer ? `\0${name}` : name),
    clash() {},
  });
  const read = new Set([
    ...needs.map(({ column }) => column),
    ...laid.flatMap(({ step, from }) => (step.kind === "copy" ? from : [])),
    ...columns.steps.flatMap((step, index) =>
      step.kind === "copy" && step.isTransformed && runs[index] ? copiable.filter(copyFilter(step)) : [],
    ),
  ]);
  const expanded = columns.expansion ? bindExpansion(columns.expansion, names, find).taken : [];
  return [...[...read].flatMap(find), ...[...names.keys()].filter((position) => read.has(names[position]!)), ...expanded];
}

/** The same for some of the steps alone. */
export function positionsReadBy(steps: readonly number[]): NonNullable<Formats["positionsFilled"]> {
  return (columns, settings, header) => {
    const chosen = columns.steps.map((step, index) => ({ ...step, groups: steps.includes(index) ? [DEFAULT_GROUP] : [] }));
    return positionsRead({ columns: { ...columns, steps: chosen, needs: [] } }, DEFAULT_GROUP, settings, header);
  };
}
