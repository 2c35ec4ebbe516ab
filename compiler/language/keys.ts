import type { Context } from "./context.js";

/** Whether exactly one of the keys is given. If not, that is reported. */
export function hasOneOf<Spec extends object>(
  { reporter, places, isWellFormed }: Context,
  spec: Spec,
  owner: string,
  keys: readonly (keyof Spec & string)[],
): boolean {
  const { length } = keys.filter((key) => spec[key] !== undefined);
  // A key that is missing may be one that validation has reported, and taken out.
  if (length > 1 || (length === 0 && isWellFormed))
    reporter.report(length === 0 ? "missing-key" : "conflicting-keys", places.of(spec, "type"), { owner, keys: keys.join(" or ") });
  return length === 1;
}
