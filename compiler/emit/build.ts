export type Target = "node" | "web";

/** Where a mapper will run, and whether it has the fast paths or only their plain twins. */
export interface Build {
  readonly target: Target;
  readonly isFast: boolean;
}

/** Only on the web does size come first. */
export function buildFor(target: Target, fast = false): Build {
  return { target, isFast: fast || target === "node" };
}
