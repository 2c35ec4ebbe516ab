// Which of the file's columns is which of the mapping's.

import type { Excerpt, Match, Picks, Report } from "../messages.js";
import { usePicks } from "./actions.js";
import { h, type View } from "./dom.js";
import { clipped, columnName, field, fields, fold, form, heading, option, soft, submitButton, typedIn } from "./parts.js";
import { change, type State } from "./state.js";

const EXAMPLES = 3;
const LONGEST_EXAMPLE = 24;

export const missingIn = ({ matches, outcome }: Report): Match[] =>
  outcome.kind === "failed" ? matches.filter(({ required, position }) => required && position === undefined) : [];

function columnOption({ names, rows }: Excerpt, position: number): View {
  const values = new Set(rows.map(({ cells }) => clipped(cells[position]?.trim() ?? "", LONGEST_EXAMPLE)).filter(Boolean));
  const name = clipped(columnName(names[position], position), 2 * LONGEST_EXAMPLE);
  const examples = [...values].slice(0, EXAMPLES).join(" · ");
  return option(String(position), examples ? `${name} (${examples})` : name);
}

export function columnsView(now: State, report: Report): View {
  const { matches, input, layout } = report;
  if (matches.length === 0 || input.names.length === 0) return undefined;
  const picked = now.picks[layout] ?? {};
  const open = matches.filter(({ name, position }) => position === undefined && !Object.hasOwn(picked, name));
  const guessed = open.filter(({ guess }) => guess !== undefined);
  const guesses = Object.fromEntries(guessed.map(({ name, guess }) => [name, guess!]));
  // An optional column that was asked about and left at "None" is not asked about again.
  const nones = Object.fromEntries(open.filter(({ required }) => !required).map(({ name }) => [name, null]));
  const picks: Picks = { ...picked, ...nones, ...guesses, ...now.picking };
  const mustAsk = missingIn(report).length > 0 || guessed.length > 0;

  const pickers = (some: readonly Match[]): View => {
    const options = input.names.map((_, position) => columnOption(input, position));
    const picker = (match: Match): View => {
      const { name, required, position } = match;
      const onchange = (event: Event): void =>
        change({ picking: { ...now.picking, [name]: typedIn(event) === "" ? null : Number(typedIn(event)) } });
      const value = String((Object.hasOwn(picks, name) ? picks[name] : position) ?? "");
      const remarks = [!required && "optional", guessed.includes(match) && "our guess is filled in"].filter(Boolean).join(", ");
      const select = h("select", { required, value, onchange }, option("", required ? "Choose a column" : "None"), ...options);
      return field(remarks ? `${name} (${remarks})` : name, select);
    };
    return fields(...some.map(picker));
  };

  // Picks stay in sight, so that a wrong one is seen.
  const inSight = matches.filter((match) => Object.hasOwn(picked, match.name) || (mustAsk && match.position === undefined));
  const others = matches.filter((match) => !inSight.includes(match));
  const summary = inSight.length > 0 ? "Change the other columns" : "Change which column is which";
  const isChanged = Object.keys(now.picking).length > 0;
  return form(
    "Columns",
    () => usePicks(layout, picks),
    inSight.length > 0 && heading(mustAsk ? "Which of your columns is which?" : "Your columns"),
    mustAsk &&
      report.outcome.kind === "done" &&
      soft("The result lacks these columns, but your file may have them under other names."),
    !mustAsk && inSight.length > 0 && soft("You have picked these. They also serve other files with the same column names."),
    inSight.length > 0 && pickers(inSight),
    others.length > 0 && fold(now, "columns", summary, () => [pickers(others)]),
    (mustAsk || isChanged) && submitButton("Use these columns"),
  );
}
