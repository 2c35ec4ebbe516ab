// Words what has happened to one row.

import { show } from "../../runtime/base/show.js";
import { didYouMean } from "../../runtime/base/suggest.js";
import { badOption } from "../../runtime/faults/catalogue/options.js";
import { failure } from "../../runtime/faults/error.js";
import { describeFault } from "../../runtime/faults/wording.js";
import { printable, widthOf } from "../../runtime/node/command/terminal.js";
import { FLAG_VOICE } from "../../runtime/node/command/voice.js";
import type { Drop, Story } from "../../runtime/node/explain/story.js";
import type { StagePlan } from "../language/plan.js";
import type { Point, Subject } from "./traced-plan.js";

export interface ExplanationRequest {
  readonly story: Story;
  readonly line: number;
  readonly points: readonly Point[];
  /** Those that the chosen output's rows go through. */
  readonly stages: readonly StagePlan[];
  /** Only this column, and what it is made from. */
  readonly column: string | undefined;
}

type Row = readonly [label: string, value: string, note?: string | undefined];

interface Section {
  readonly title: string;
  readonly rows: Row[];
}

const WIDEST_ALIGNED = 40;

const DROPS: Readonly<Record<Drop, string>> = {
  filter: "the filter does not hold",
  distinct: "an earlier row has the same key of distinct",
  items: "no item of rows holds",
  total: "it is added to its group's totals, which are written with the group's first row",
};

function formatSection({ title, rows }: Section): string {
  const widest = (column: 0 | 1): number => Math.min(WIDEST_ALIGNED, Math.max(...rows.map((row) => widthOf(row[column]))));
  const padded = (text: string, width: number): string => text + " ".repeat(Math.max(0, width - widthOf(text)));
  const [labels, values] = [widest(0), widest(1)];
  const lines = rows.map(([label, value, note = ""]) => `  ${padded(label, labels)}  ${padded(value, values)}  ${note}`.trimEnd());
  return [title, ...lines].map((text) => printable(text.replace(/\s*\n\s*/g, " "))).join("\n");
}

/** The steps of each stage that a column is made from, and the names that those read of the stage before. */
function feeding(stages: readonly StagePlan[], column: string): { steps: Set<number>; read: Set<string> }[] {
  let names = new Set([column]);
  const found = stages.toReversed().map(({ steps: all }) => {
    const writes = (name: string): boolean => all.some((step) => step.kind === "column" && step.name === name);
    // What no step writes comes through a copy.
    const copied = [...names].filter((name) => !writes(name));
    const isWanted = (step: (typeof all)[number]): boolean =>
      step.kind === "column" ? names.has(step.name) : step.kind === "copy" && copied.length > 0;
    const [steps, read] = [new Set([...all.keys()].filter((index) => isWanted(all[index]!))), new Set(copied)];
    for (const index of steps) {
      const reader = all[index]!;
      for (const need of (reader.kind === "column" && reader.needs) || []) {
        if (need.column !== undefined) read.add(need.column);
        if (need.step !== undefined) steps.add(need.step);
      }
    }
    names = read;
    return { steps, read };
  });
  return found.reverse();
}

function titleOf({ name, stage, at }: Subject): string {
  return `${name}${stage > 0 ? `, in stage ${stage + 1}` : ""}${at ? ` (${at})` : ""}`;
}

/** A section for each time that a column or a key was worked out. */
function workings({ story, points }: ExplanationRequest, isShown: (subject: Subject) => boolean): Section[] {
  const sections: Section[] = [];
  /** A subject's last point tells its result. */
  const lastPoints = new Map(points.map(({ subject }, point) => [subject, point]));
  let open: Subject | undefined;
  for (const { point, text } of story.values) {
    const { subject, label, at } = points[point]!;
    if (!isShown(subject)) continue;
    if (subject !== open) sections.push({ title: titleOf(subject), rows: [] });
    const section = sections.at(-1)!;
    const row: Row = [label, text === null ? "no value" : show(text), at];
    open = point === lastPoints.get(subject) ? undefined : subject;
    if (!section.rows.some(([other, value, place]) => other === label && value === row[1] && (!at || place === at)))
      section.rows.push(row);
  }
  return sections;
}

/** A column that is passed on as it is has no working, so its source is told here. */
function results({ story, stages, column }: ExplanationRequest): Section[] {
  const sourceOf = (name: string): string | undefined => {
    const step = stages.at(-1)!.steps.findLast((some) => some.kind === "column" && some.name === name);
    if (step?.kind !== "column") return "copied";
    const at = step.needs?.[0]?.at;
    return typeof step.source === "string" ? `${step.source} as it is${at ? `, ${at}` : ""}` : undefined;
  };
  return story.written.map((cells, index) => ({
    title: story.written.length > 1 ? `It is written, as row ${index + 1} of ${story.written.length}` : "It is written",
    rows: story.columns.flatMap((name, at): Row[] => (name === (column ?? name) ? [[name, show(cells[at]!), sourceOf(name)]] : [])),
  }));
}

function fates({ story: { drops, written, rejection } }: ExplanationRequest): string[] {
  if (rejection) {
    const ofTotals = rejection.code === "group-rejected" ? ["Any totals above lack the row that is at fault."] : [];
    return [`It is rejected: error[${rejection.code}]: ${describeFault(rejection, FLAG_VOICE)}`, ...ofTotals];
  }
  // The first row of a group is added to its totals too.
  const told = written.length > 0 ? drops.filter(({ drop }) => drop !== "total") : drops.slice(-1);
  const subject = written.length > 0 ? "A row that is made of it" : "It";
  return [
    ...new Set(
      told.map(
        ({ stage, drop }) =>
          `${subject} ${drop === "total" ? "gives no row of its own" : "is dropped"}${stage > 0 ? ` in stage ${stage + 1}` : ""}: ${DROPS[drop]}.`,
      ),
    ),
  ];
}

function whyNoRow({ header, lineAbove, hasRowsBelow }: Story, line: number): string {
  if (header && line < header.line) return `It stands above the table, which begins on line ${header.line}.`;
  if (header?.lastLine !== undefined && line <= header.lastLine) return "It is the header.";
  const above = lineAbove === undefined ? "" : ` The last row above it begins on line ${lineAbove}.`;
  if (!hasRowsBelow) return `It is below the table's last row.${above}`;
  return `It is empty, a comment, skipped, or inside of a cell with several lines.${above}`;
}

function checkColumn({ story, stages, column }: ExplanationRequest): void {
  const names = [
    ...story.columns,
    ...stages.flatMap(({ steps }) => steps.flatMap((step) => (step.kind === "column" ? step.name : []))),
  ];
  if (column === undefined || names.includes(column)) return;
  const guess = didYouMean(column, names) ?? `it has ${[...new Set(names)].map(show).join(", ")}`;
  throw failure(badOption(`the mapping has no column ${show(column)}; ${guess}`));
}

/** Nothing if the run has failed before it came to the line. */
export function explanationOf(request: ExplanationRequest): string {
  const { story, line, stages, column } = request;
  const { header, cells } = story;
  if (!cells) return story.failure ? "" : `No row begins on line ${line}. ${whyNoRow(story, line)}\n`;
  checkColumn(request);
  const feeds = column === undefined ? undefined : feeding(stages, column);
  const isKept = story.written.length > 0 || story.rejection !== undefined;
  const isShown = ({ stage, step }: Subject): boolean => !feeds || (step === undefined ? !isKept : feeds[stage]!.steps.has(step));
  const input = cells.map((cell, position): Row => [header!.names[position] ?? "beyond the header", show(cell)]);
  const sections = [
    ...(feeds ? [] : [{ title: `${header!.input}:${line}`, rows: input }]),
    ...workings(request, isShown),
    ...results(request),
  ];
  // What waits to be sorted has its keys worked out again.
  const texts = new Set([...sections.map(formatSection), ...fates(request).map(printable)]);
  return `${[...texts].join("\n\n")}\n`;
}
