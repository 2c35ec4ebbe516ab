/** What it means for a mapping that one of its values has an effect. */
interface Consequences {
  /** The value depends on which rows are kept and how they are grouped, so it cannot be worked out before its row's turn. */
  readonly isPositional: boolean;
  /** What a thread must have to work it out: the number of rows before its share, whole row groups, or all rows in order. */
  readonly needs: "nothing" | "index" | "whole groups" | "all rows";
  /** How a message says that it makes rows depend on one another. Nothing if it does not. */
  readonly tie: string | undefined;
}

/** All that a value can do besides turning values into a value. Each effect must answer every question, so none is safe by default. */
export const EFFECTS = {
  counters: { isPositional: true, needs: "index", tie: "counters" },
  "row groups": { isPositional: true, needs: "whole groups", tie: "row groups" },
  groupRows: { isPositional: true, needs: "whole groups", tie: "row groups" },
  aggregate: { isPositional: true, needs: "whole groups", tie: "row groups" },
  "running values": { isPositional: true, needs: "all rows", tie: "running values" },
  "the items of rows": { isPositional: true, needs: "nothing", tie: undefined },
  random: { isPositional: true, needs: "index", tie: undefined },
  unique: { isPositional: false, needs: "all rows", tie: "unique" },
  fillDown: { isPositional: false, needs: "all rows", tie: "fillDown" },
  print: { isPositional: false, needs: "all rows", tie: undefined },
  randomDelay: { isPositional: false, needs: "all rows", tie: undefined },
  // It may keep state of its own.
  function: { isPositional: false, needs: "all rows", tie: undefined },
} as const satisfies Record<string, Consequences>;

export type Effect = keyof typeof EFFECTS;

/** Those of the effects for which something holds, in the table's order. */
export function effectsWhere(effects: Iterable<Effect | undefined>, holds: (consequences: Consequences) => boolean): Effect[] {
  const had = new Set(effects);
  return (Object.keys(EFFECTS) as Effect[]).filter((effect) => had.has(effect) && holds(EFFECTS[effect]));
}

export function positionalEffect(effects: Iterable<Effect | undefined>): Effect | undefined {
  return effectsWhere(effects, ({ isPositional }) => isPositional)[0];
}

/** The same for what comes after the groups, when their aggregates are known. */
export function effectBeyondGroups(effects: Iterable<Effect | undefined>): Effect | undefined {
  return positionalEffect([...effects].filter((effect) => effect !== "aggregate"));
}
