import { namesOf } from "../../base/names.js";
import type { Program } from "../../contracts/program.js";
import { wrongFlagValue } from "../../faults/catalogue/command.js";
import { unknownLookup } from "../../faults/catalogue/options.js";
import { failure } from "../../faults/error.js";
import type { RunOptions } from "../../public-types.js";
import type { FetchRules } from "../system/download.js";
import { readWhole } from "../system/input.js";
import { isUrl, publicName } from "../system/urls.js";
import type { Command } from "./arguments.js";

/** The file or URL of each table that is swapped in. */
export function lookupLocations({ lookups }: Program, command: Command): Map<string, string> {
  const known = namesOf(lookups.swappable);
  const locations = new Map<string, string>();
  for (const text of command.lookups ?? []) {
    const [, name, location] = (isUrl(text) ? undefined : /^([^=]+)=([\s\S]+)$/.exec(text)) ?? [];
    if (name === undefined || location === undefined) throw failure(wrongFlagValue("lookup", "NAME=FILE", publicName(text)));
    if (!known.includes(name)) throw failure(unknownLookup(name, known));
    locations.set(name, location);
  }
  return locations;
}

export async function readLookups(locations: ReadonlyMap<string, string>, rules: FetchRules): Promise<RunOptions["lookups"]> {
  const tables = new Map<string, Uint8Array>();
  for (const [name, location] of locations) tables.set(name, await readWhole(location, rules));
  return Object.fromEntries(tables);
}
