import type { Program, Stage } from "../contracts/program.js";

/** Gives the records of the group's last stage a word for their line. */
export function withLines(program: Program, group: string): { program: Program; stages: readonly Stage[] } {
  const { later } = program;
  const chain = later?.chains.get(group) ?? [];
  const { columns, rows } = chain.at(-1) ?? program;
  const last = { columns, rows: rows.lineWord ? rows : { ...rows, lineWord: rows.recordSize, recordSize: rows.recordSize + 1 } };
  if (!later || chain.length === 0) return { program: { ...program, ...last }, stages: [last] };
  const chains = new Map([[group, [...chain.slice(0, -1), last]]]);
  return { program: { ...program, later: { ...later, chains } }, stages: [program, ...chains.get(group)!] };
}
