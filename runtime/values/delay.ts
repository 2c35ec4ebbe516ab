import type { RowState } from "../contracts/row-state.js";

export function delay(state: RowState, leastMs: number, mostMs: number): void {
  state.owedMs += leastMs + Math.random() * (mostMs - leastMs);
}
