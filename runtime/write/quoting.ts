// Which columns get quotes whether they need them or not, under `quoting: text` and `quoted`.

import { namesOf } from "../base/names.js";
import { DEFAULT_GROUP } from "../contracts/columns.js";
import type { Style } from "../contracts/formats.js";
import type { OutputColumn } from "../contracts/output.js";
import type { Program } from "../contracts/program.js";
import { unknownOutputColumn } from "../faults/catalogue/options.js";
import { failure } from "../faults/error.js";
import { EMPTY, type Heap } from "../memory/heap.js";

export type ColumnQuoting = "needed" | "always" | "unlessNull";

/** Nothing if the style treats all columns alike. */
export function quotingByColumn(heap: Heap, columns: readonly OutputColumn[], style: Style): ColumnQuoting[] | undefined {
  const { format, quoting, quoted, writtenElsewhere } = style;
  if (format !== "csv" || (quoting !== "text" && !quoted)) return undefined;
  const names = namesOf(columns);
  const unknown = quoted?.find((name) => !names.includes(name) && !writtenElsewhere?.includes(name));
  if (unknown !== undefined) throw failure(unknownOutputColumn("output.quoted", unknown, names));
  if (quoting === "all") return undefined;
  return columns.map(({ name, type }) => {
    if (!(quoted ? quoted.includes(name) : !type || type.isText)) return "needed";
    return type?.literal(heap, EMPTY) === "null" ? "unlessNull" : "always";
  });
}

/** The columns that the other groups are known to write or copy. One `quoted` may serve all groups. */
export function columnsOfOtherGroups({ columns: { groups, steps }, later }: Program, group = DEFAULT_GROUP): string[] {
  const others = groups.filter(({ name }) => name !== group);
  const made = others.flatMap(({ name }) => [
    ...steps.filter((step) => step.groups.includes(name)),
    ...(later?.chains.get(name) ?? []).flatMap((stage) => stage.columns.steps),
  ]);
  return made.flatMap((step) => {
    if (step.kind === "copy") return [...(step.include ?? []), ...(step.rename ?? []).map(([, name]) => name)];
    return step.kind === "column" ? step.name : [];
  });
}
