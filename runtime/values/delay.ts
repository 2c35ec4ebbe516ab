import type { RowState } from "../contracts/row-state.js";

export function delay(state: RowState, leastMs: number, mostMs: number): void {
  if (!state.rehearsing) state.owedMs += leastMs + Math.random() * (mostMs - leastMs);
}
