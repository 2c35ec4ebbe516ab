// What a file's first rows tell, by the functions that any app has.

import { toCheckedRows } from "../../api/check-rows.js";
import { toInspection } from "../../api/inspect.js";
import type { Mapping } from "../../api/mapping.js";
import { inputsOf } from "../../check/matches.js";
import type { JobOptions } from "../../contracts/row-state.js";
import { CsvmapError } from "../../faults/error.js";
import type { CheckOptions, InputOptions } from "../../public-types.js";
import type { Match, Picks, Survey, Task } from "../messages.js";

const ROWS_SEARCHED = 5000;

const NO_SURVEY: Survey = { layout: "", input: { names: [], rows: [] }, matches: [], sheet: undefined, sheets: [] };

/** By its name where that is enough, since names also help to find the header. */
function aliasesFor(picks: Picks, headers: readonly string[]): InputOptions["aliases"] {
  const aliasFor = (position: number): string | { position: number } => {
    const name = headers[position]!;
    return name.trim() !== "" && headers.indexOf(name) === headers.lastIndexOf(name) ? name : { position: position + 1 };
  };
  return Object.fromEntries(Object.entries(picks).map(([name, position]) => [name, position === null ? null : aliasFor(position)]));
}

/** Where one needed column and one header are left over, they are likely to belong together. */
function withLastGuess(matches: readonly Match[], headers: readonly string[]): readonly Match[] {
  const taken = new Set(matches.map(({ position, guess }) => position ?? guess));
  const spare = [...headers.keys()].filter((position) => !taken.has(position));
  const open = matches.filter(({ required, position, guess }) => required && (position ?? guess) === undefined);
  if (spare.length !== 1 || open.length !== 1) return matches;
  return matches.map((match) => (match === open[0] ? { ...match, guess: spare[0] } : match));
}

/** Also gives the options by which the file is to be read, with the picks for its headers. */
export async function survey(mapping: Mapping, task: Task): Promise<[Survey, InputOptions]> {
  const { file, reading } = task;
  const { columns, defaults } = mapping.program;
  try {
    const plain = await toInspection(mapping, file, { input: reading });
    const layout = JSON.stringify(plain.headers);
    const picks = task.picks[layout];
    const options = picks ? { ...reading, sheet: plain.sheet, aliases: aliasesFor(picks, plain.headers) } : reading;
    const seen = picks ? await toInspection(mapping, file, { input: options }) : plain;
    const { headers, rows, lines, suggestions, sheet, sheets = [] } = seen;
    const positionOf = (header: string | null | undefined): number | undefined =>
      typeof header === "string" ? headers.indexOf(header) : undefined;
    const matches = inputsOf(columns.groups, defaults.input).map(({ name, required }) => ({
      name,
      required,
      position: picks?.[name] ?? positionOf(seen.matches[name]),
      guess: positionOf(suggestions[name]),
    }));
    const input = { names: headers, rows: rows.map((cells, index) => ({ line: lines[index]!, cells })) };
    return [{ layout, input, matches: withLastGuess(matches, headers), sheet, sheets }, options];
  } catch (error) {
    // The run meets the same fault, and tells of it.
    if (error instanceof CsvmapError) return [NO_SURVEY, reading];
    throw error;
  }
}

/** A sheet's first rows as lines of text, titles and all. */
export async function topOfSheet(mapping: Mapping, file: File, sheet: string): Promise<[number, string][]> {
  const { rows, lines } = await toInspection(mapping, file, { input: { sheet, header: false, skipLines: 0 } });
  return rows.map((cells, index) => [lines[index]!, cells.filter(Boolean).join(" | ")]);
}

/** For each position, a cell of a good row among the first, or else one that has no problem itself. */
export async function examplesIn(mapping: Mapping, file: File, options: JobOptions & CheckOptions): Promise<string[]> {
  const [good, faultless]: [string[], string[]] = [[], []];
  try {
    for await (const checked of toCheckedRows(mapping, file, { ...options, input: { ...options.input, maxRows: ROWS_SEARCHED } })) {
      const issues = checked.ok ? [] : checked.issues;
      if (issues.some(({ code, position }) => position === undefined || code.endsWith("-row"))) continue;
      for (const [position, cell] of checked.cells.entries())
        if (cell.trim() !== "" && !issues.some((issue) => issue.position === position))
          (checked.ok ? good : faultless)[position] ??= cell;
    }
  } catch (error) {
    // The run has told of the fault.
    if (!(error instanceof CsvmapError)) throw error;
  }
  return Object.assign(faultless, good);
}
