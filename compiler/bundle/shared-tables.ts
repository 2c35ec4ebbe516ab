import { basename, extname, resolve } from "node:path";
import { js } from "../code/code.js";
import { HANDS_OFF } from "../emit/banner.js";
import type { Plan } from "../language/plan.js";
import type { Table } from "../language/values.js";
import { blocksOf } from "../tables/emit.js";
import { TABLE_BANNER } from "./runtime-folder.js";

const LONGEST_STEM = 60;

/** Windows has no files of these names. */
const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/;

const withoutEnding = (file: string): string => basename(file, extname(file));
const asStem = (name: string): string => (name.toLowerCase().match(/[a-z0-9]+/g) ?? ["table"]).join("-").slice(0, LONGEST_STEM);

function stemOf({ file, hint }: Table): string {
  const stem = asStem(file === undefined ? hint : withoutEnding(file));
  return DEVICE.test(stem) ? `${stem}-table` : stem;
}

/**
 * The plans again, in which each table that several of them have is to be imported from a file in `folder`.
 * A file is named for its table's source and not for its entries, so that a change to those touches no mapper.
 */
export function shareTables(plans: readonly Plan[], folder: string, takenPaths: Iterable<string>): Plan[] {
  const equals = new Map<string, { readonly tables: Table[]; readonly plans: Set<Plan> }>();
  for (const plan of plans) {
    for (const table of plan.tables) {
      if (table.entries.length === 0) continue;
      const key = table.entries.join("\n");
      if (!equals.has(key)) equals.set(key, { tables: [], plans: new Set() });
      equals.get(key)!.tables.push(table);
      equals.get(key)!.plans.add(plan);
    }
  }
  const taken = new Set(takenPaths);
  const paths = new Map<Table, string>();
  const shared = [...equals.values()].filter((group) => group.plans.size > 1);
  const stems = shared.map(({ tables }) => stemOf(tables[0]!));
  for (const [index, { tables, plans: users }] of shared.entries()) {
    const own = stems[index]!;
    // Numbers would shift when a further namesake comes, and so give a file the entries of another.
    const stem = stems.indexOf(own) === stems.lastIndexOf(own) ? own : `${own}-of-${asStem(withoutEnding([...users][0]!.file))}`;
    let path = `${folder}/${stem}.ts`;
    for (let count = 2; taken.has(resolve(path)); count++) path = `${folder}/${stem}-${count}.ts`;
    taken.add(resolve(path));
    for (const table of tables) paths.set(table, path);
  }
  return plans.map((plan) => ({ ...plan, tables: plan.tables.map((table) => ({ ...table, sharedAs: paths.get(table) })) }));
}

export function tableModule(table: Table): string {
  const lines = blocksOf(table).map((block) => `  ${js`${block},`.text}\n`);
  return `${HANDS_OFF}${TABLE_BANNER}export const ENTRIES: readonly string[] = [\n${lines.join("")}];\n`;
}
