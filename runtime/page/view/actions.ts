// What the user can do. Each of these makes a new state, and most then map the file again.

import type { InputOptions } from "../../public-types.js";
import {
  areRivals,
  type Change,
  type Correction,
  type Mishap,
  type News,
  type Picks,
  type Report,
  type Rows,
  type Task,
  versionOf,
} from "../messages.js";
import { change, embedded, type Finished, lackingSettings, type State, state, type Work, workOf } from "./state.js";

const workerUrl = URL.createObjectURL(new Blob([embedded("worker") as string], { type: "text/javascript" }));
/** So that a workbook has the random values that the page has shown. */
const seed = Math.floor(Math.random() * 2 ** 31);

let worker: Worker | undefined;

function stop(): void {
  worker?.terminate();
  worker = undefined;
}

function work(task: Task, hear: (news: News) => void): void {
  stop();
  const own = new Worker(workerUrl);
  const take = (news: News): void => {
    if (worker !== own) return;
    if (news.kind !== "progress") stop();
    hear(news);
  };
  own.onmessage = ({ data }: MessageEvent<News>) => take(data);
  own.onerror = ({ message }) => take({ kind: "mishap", title: "The browser has stopped the work", text: message ?? "" });
  own.postMessage(task);
  worker = own;
}

const fieldInUse = (): Element | null | undefined => document.activeElement?.closest("input, select, textarea");

export function showVerdict(): void {
  document.getElementById("verdict")?.focus();
}

export function showLatestLists(): void {
  change({ listed: state.report, picking: {}, opened: new Map() });
}

/** Someone who is in a field is left there, and a list stays as it is around them. */
function endRun(run: Finished | Mishap): void {
  const field = fieldInUse();
  const report = run.kind === "finished" ? run.report : state.report;
  change({ run, report, ...(!field?.closest("#lists") && { listed: report }) });
  if (field) return;
  showLatestLists();
  showVerdict();
}

function finished(task: Task, report: Report): Finished {
  const { outcome } = report;
  const files = outcome.kind === "done" ? [...outcome.outputs.map(({ file }) => file), outcome.rejectsFile] : [];
  return { kind: "finished", task, report, urls: new Map(files.map(({ blob }) => [blob, URL.createObjectURL(blob)])) };
}

export function mapAgain(changes: Partial<State> = {}): void {
  stop();
  if (state.run.kind === "finished") for (const url of state.run.urls.values()) URL.revokeObjectURL(url);
  change({ ...changes, run: { kind: "waiting" }, saving: undefined });
  const { file, picks, params, tables, isForExcel } = state;
  if (!file || lackingSettings(state).length > 0) return;
  const { reading, corrections } = workOf(state);
  const task: Task = { file, reading, picks, corrections, params, tables, seed, output: { excel: isForExcel || undefined } };
  change({ run: { kind: "running" } });
  work(task, (news) => {
    if (news.kind === "progress") return change({ run: { kind: "running", progress: news.progress } });
    endRun(news.kind === "report" ? finished(task, news) : news);
  });
}

export function cancel(): void {
  stop();
  change({ run: { kind: "cancelled" } });
  showVerdict();
}

function changeWork(changes: Partial<Work>): void {
  change({ works: new Map(state.works).set(state.file!.name, { ...workOf(state), ...changes }) });
}

/** Corrections can tell whether they fit another version of their file. A way of reading cannot, so it is dropped. */
export function takeFiles(files: ArrayLike<File>): void {
  const file = files[0];
  if (!file) return;
  change({ file, wasGivenSeveral: files.length > 1, report: undefined, listed: undefined, picking: {}, opened: new Map() });
  if (workOf(state).version !== versionOf(file)) changeWork({ version: versionOf(file), reading: {} });
  mapAgain();
}

export function readAs(input: InputOptions, earlier = workOf(state).reading): void {
  changeWork({ reading: { ...earlier, ...input } });
  mapAgain();
}

export function usePicks(layout: string, picks: Picks): void {
  mapAgain({ picks: { ...state.picks, [layout]: picks }, picking: {} });
}

export function setOpen(id: string, isOpen: boolean): void {
  change({ opened: new Map(state.opened).set(id, isOpen) });
}

export function revise(id: string, revised: Correction | undefined): void {
  changeWork({ corrections: workOf(state).corrections.flatMap((some) => (some.id === id ? (revised ?? []) : some)) });
}

/** A cell that is corrected again has its correction changed. A row may need several joins, though. */
export function correctionId(rows: Rows, made: Change): string {
  return [rows.id, made.kind, "position" in made && made.position, made.kind === "join" && JSON.stringify(made.joins)].join();
}

export function correct(version: string, rows: Rows, made: Change): void {
  const id = correctionId(rows, made);
  const { corrections } = workOf(state);
  const earlier = corrections.find((some) => some.id === id && !some.isUndone);
  if (earlier?.change.kind === "set" && made.kind === "set") {
    const { from } = earlier.change;
    revise(id, made.to === from ? undefined : { ...earlier, change: { ...made, from } });
    return;
  }
  // The first to find a cell changes it, so what is typed for one row goes before what is typed for many.
  const others = corrections.filter((some) => some.id !== id);
  const isRival = ({ change: other, rows: { lines } }: Correction): boolean => areRivals(made, other) && lines.length > 1;
  const rival = rows.lines.length === 1 ? others.findIndex(isRival) : -1;
  others.splice(rival < 0 ? others.length : rival, 0, { id, version, rows, change: made, isUndone: false });
  changeWork({ corrections: others });
}

/** Why a run that was to make a workbook has not given the rows that the page shows. */
function workbookTrouble({ outcome, causes }: Report, shown: Report): string | undefined {
  if (outcome.kind === "failed") return outcome.text;
  if (shown.outcome.kind === "done" && outcome.counts.rejected === shown.outcome.counts.rejected) return undefined;
  const problem = causes.find(({ code }) => code === "unwritable-value")?.problems[0];
  return problem ? `Line ${problem.rows.lines[0]}: ${problem.text}` : "Some rows do not fit into a workbook.";
}

/** A workbook takes longer to make than text, so it is made only when it is asked for. */
export function saveWorkbook({ task, report }: Finished, group: string): void {
  change({ saving: "Making the workbook…" });
  work({ ...task, output: { format: "xlsx" } }, (news) => {
    if (news.kind === "progress") return;
    const trouble = news.kind === "mishap" ? `${news.title}. ${news.text}` : workbookTrouble(news, report);
    change({ saving: trouble && `No workbook was saved. ${trouble}` });
    if (trouble || news.kind === "mishap" || news.outcome.kind === "failed") return;
    const { name, blob } = news.outcome.outputs.find((output) => output.group === group)!.file;
    Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name }).click();
  });
}
