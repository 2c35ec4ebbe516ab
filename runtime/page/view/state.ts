// All that the page knows is in one state. It is replaced and never changed, and each new one is drawn.

import type { InputOptions, Progress } from "../../public-types.js";
import type { About, Correction, Mishap, Picks, Report, Task } from "../messages.js";

/** What the user has decided about the file of one name. */
export interface Work {
  /** That of the file which `reading` is right for. */
  readonly version: string;
  readonly reading: InputOptions;
  readonly corrections: readonly Correction[];
}

export interface Finished {
  readonly kind: "finished";
  readonly task: Task;
  readonly report: Report;
  /** Where each of the report's files can be saved from. */
  readonly urls: ReadonlyMap<Blob, string>;
}

export type Run =
  { readonly kind: "waiting" | "cancelled" } | { readonly kind: "running"; readonly progress?: Progress } | Mishap | Finished;

/** The part that outlasts a reload. */
interface Kept extends Pick<Task, "picks" | "params"> {
  readonly works: ReadonlyMap<string, Work>;
  readonly isForExcel: boolean;
}

export interface State extends Kept, Pick<Task, "tables"> {
  readonly file?: File;
  readonly wasGivenSeveral?: boolean;
  readonly isDraggedOver?: boolean;
  readonly run: Run;
  /** The last on this file. Its fields stay in place during the next run, as the user may be in one. */
  readonly report?: Report | undefined;
  /** The one whose columns and problems are shown. It is an earlier one if the user was among those when the last came. */
  readonly listed?: Report | undefined;
  /** How the making of a workbook stands, in a sentence. */
  readonly saving?: string | undefined;
  /** What is chosen in the lists of columns, but not yet used. */
  readonly picking: Picks;
  /** The folds that the user has opened or closed. */
  readonly opened: ReadonlyMap<string, boolean>;
}

export const embedded = (id: string): unknown => JSON.parse(document.getElementById(id)!.textContent!);
export const about = embedded("about") as About;

const STORE = `csvmap ${location.pathname}`;

// A browser may forbid the tab's store, or find it full. The page asks before it is left, so nothing is then lost unsaid.
function recall(): Partial<Kept> {
  try {
    const kept = JSON.parse(sessionStorage.getItem(STORE) ?? "{}");
    return { ...kept, works: new Map(kept.works) };
  } catch {
    return {};
  }
}

export function remember(): void {
  const { works, picks, params, isForExcel } = state;
  try {
    sessionStorage.removeItem(STORE);
    sessionStorage.setItem(STORE, JSON.stringify({ works: [...works], picks, params, isForExcel }));
  } catch {}
}

const recalled = recall();

export let state: State = {
  works: new Map(),
  picks: {},
  isForExcel: false,
  ...recalled,
  // The page may have been made anew, with other parameters.
  params: Object.fromEntries(about.params.map(({ name, fallback }) => [name, recalled.params?.[name] ?? fallback ?? ""])),
  tables: new Map(),
  run: { kind: "waiting" },
  picking: {},
  opened: new Map(),
};

let draw: (state: State) => void;

export function drawWith(drawer: typeof draw): void {
  draw = drawer;
  draw(state);
}

export function change(changes: Partial<State>): void {
  state = { ...state, ...changes };
  draw(state);
}

const NO_WORK: Work = { version: "", reading: {}, corrections: [] };

export const workOf = ({ file, works }: State): Work => (file && works.get(file.name)) ?? NO_WORK;
export const inForce = (corrections: readonly Correction[]): Correction[] => corrections.filter(({ isUndone }) => !isUndone);

/** Something has been typed since, which the result lacks. */
export const isStale = (now: State, { task }: Finished): boolean =>
  workOf(now).corrections !== task.corrections || now.params !== task.params;

/** Only text that has a default may be left empty. */
export const mustBeFilled = ({ type, fallback }: About["params"][number]): boolean => type !== "string" || fallback === undefined;

/** The names of what must be given before a file can be mapped. */
export function lackingSettings({ params, tables }: State): string[] {
  return [
    ...about.params.filter((param) => mustBeFilled(param) && params[param.name] === "").map(({ label }) => label),
    ...about.tables.filter(({ name }) => !tables.has(name)).map(({ name }) => `the table ${name}`),
  ];
}
