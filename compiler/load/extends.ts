import type { Places } from "./places.js";

type Container = Record<string, unknown>;

const MERGED_BY_KEY = ["params", "tables", "input", "output", "let", "columns", "outputs"];
const NOT_INHERITED = ["tests", "extends"];

/** The entries of both maps, each with its own place. One that is there already is replaced where it stands. */
function overlay(
  base: Container,
  own: Container,
  places: Places,
  ownValue: (key: string) => unknown = (key) => own[key],
): Container {
  const merged: Container = Object.create(null);
  const { keys, values } = places.add(merged, places.of(own));
  for (const map of [base, own]) {
    for (const [key] of places.entries(map)) {
      merged[key] = map === own ? ownValue(key) : base[key];
      keys.set(key, places.ofKey(map, key));
      values.set(key, places.of(map, key));
    }
  }
  return merged;
}

/** What a mapping is once it has started from another. */
export function extend(base: Container, own: Container, places: Places): Container {
  const merged = overlay(base, own, places, (key) =>
    MERGED_BY_KEY.includes(key) && key in base ? overlay(base[key] as Container, own[key] as Container, places) : own[key],
  );
  for (const key of NOT_INHERITED) if (!(key in own)) delete merged[key];
  return merged;
}
