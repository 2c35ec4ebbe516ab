import type { Rows } from "../messages.js";

const FNV_START = 0x811c9dc5;
const mixed = (hash: number, unit: number): number => Math.imul(hash ^ unit, 0x01000193);

export function printOf(cells: readonly string[]): number {
  let hash = FNV_START;
  for (const cell of cells) {
    for (let at = 0; at < cell.length; at++) hash = mixed(hash, cell.charCodeAt(at));
    hash = mixed(hash, -1);
  }
  return hash;
}

export function rowsOf(lines: readonly number[], prints: readonly number[]): Rows {
  const hash = lines.reduce((sum, line, index) => mixed(mixed(sum, line), prints[index]!), FNV_START);
  return { id: `${lines[0]} ${lines.length} ${hash}`, lines, prints };
}
