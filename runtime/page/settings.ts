// The form for a mapping's parameters, and for the tables that must be given.

import { byId } from "./dom.js";
import type { Task } from "./messages.js";

type Field = HTMLInputElement | HTMLSelectElement;

const form = byId<HTMLFormElement>("settings");
const fields = <Found extends Field>(kind: string): Found[] => [...form.querySelectorAll<Found>(`[data-${kind}]`)];

/** Nothing while the form is not filled in, which the browser then points out. */
export function readSettings(): Pick<Task, "params" | "tables"> | undefined {
  if (!form.reportValidity()) return undefined;
  return {
    params: Object.fromEntries(fields("param").map(({ dataset, value }) => [dataset["param"], value])),
    tables: new Map(fields<HTMLInputElement>("table").map(({ dataset, files }) => [dataset["table"]!, files![0]!])),
  };
}

/** Calls back whenever a change leaves the form filled in. */
export function onSettingsChange(listener: () => void): void {
  form.addEventListener("change", () => form.checkValidity() && listener());
  form.addEventListener("submit", (event) => event.preventDefault());
}
