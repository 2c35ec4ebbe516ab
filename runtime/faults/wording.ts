import { show } from "../base/show.js";
import { type Advice, ANY_VALUE, type Fault, type OptionName, type OptionValue, type Place } from "./fault.js";

export interface Setting {
  readonly name: string;
  readonly value: OptionValue;
}

/** How one kind of user knows the options: as flags, as the API's options, as a mapping's keys or as a page's controls. */
export interface Voice {
  /** Nothing if this user cannot set the option. */
  nameOf(option: OptionName): string | undefined;
  /** The start of a sentence that tells the user to make these settings. */
  instruct(settings: readonly Setting[]): string;
}

export function setKeys(settings: readonly Setting[]): string {
  const each = settings.map(({ name, value }) => (value === ANY_VALUE ? name : `${name} to ${JSON.stringify(value)}`));
  return `Set ${each.join(" and ")}`;
}

const COMMAND_ONLY: readonly OptionName[] = ["rejects", "summary", "timeout"];

export const API_VOICE: Voice = {
  nameOf: (option) => (COMMAND_ONLY.includes(option) ? undefined : option),
  instruct: setKeys,
};

function wordAdvice(advice: Advice, voice: Voice): string[] {
  if (typeof advice === "string") return [advice];
  const settings: Setting[] = [];
  for (const [option, value] of Object.entries(advice.set)) {
    const name = voice.nameOf(option as OptionName);
    if (name === undefined) return [];
    settings.push({ name, value });
  }
  return [`${voice.instruct(settings)} ${advice.purpose}.`];
}

function wordFile({ input, line }: Place): string {
  if (line) return input ? `${input}:${line}: ` : `line ${line}: `;
  return input ? `${input}: ` : "";
}

function wordColumn({ column, target }: Place): string {
  if (column === undefined) return "";
  return `column ${show(column)}${target ? ` (for ${show(target)})` : ""}: `;
}

/** The place and the cause, and then a sentence for each way out that this user has. */
export function describeFault({ place, option, cause, advice }: Fault, voice: Voice): string {
  const subject = option === undefined ? "" : `${voice.nameOf(option) ?? option} `;
  const what = wordFile(place) + wordColumn(place) + subject + cause + (place.mapping ? ` (${place.mapping})` : "");
  const waysOut = advice.flatMap((some) => wordAdvice(some, voice));
  return waysOut.length === 0 ? what : `${what}. ${waysOut.join(" ")}`;
}
