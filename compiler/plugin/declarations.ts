import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { ts } from "ts-morph";
import { updateFiles } from "../bundle/update-files.js";
import { isGenerated } from "../emit/banner.js";
import { Tsconfigs } from "../typecheck/tsconfig.js";

const SOURCE_FILE = /(?<!\.d|\.d\.\w+)\.[cm]?tsx?$/;

/** No tsconfig lists a mapping, so a source file beside it stands in. */
function compilerOptionsFor(mapping: string): ts.CompilerOptions {
  const folder = dirname(mapping);
  const neighbour = readdirSync(folder)
    .sort()
    .find((name) => SOURCE_FILE.test(name));
  return new Tsconfigs().covering(neighbour ? join(folder, neighbour) : mapping)?.options ?? {};
}

/**
 * TypeScript takes `x.d.yaml.ts` only under `allowArbitraryExtensions`. It finds `x.yaml.d.ts` with no setting, but not when it
 * resolves imports as Node does. There the first name makes it ask for that setting.
 */
function declarationPaths(mapping: string): { wanted: string; other: string } {
  const { allowArbitraryExtensions, module = ts.ModuleKind.None } = compilerOptionsFor(mapping);
  const resolvesAsNode = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  const [inserted, appended] = [mapping.replace(/\.ya?ml$/, ".d$&.ts"), `${mapping}.d.ts`];
  return allowArbitraryExtensions || resolvesAsNode ? { wanted: inserted, other: appended } : { wanted: appended, other: inserted };
}

/** Brings the declaration file beside a mapping up to date. It throws if a user's file is in the way, or the write fails. */
export async function updateDeclarations(mapping: string, text: string): Promise<void> {
  const { wanted, other } = declarationPaths(mapping);
  const artifacts = new Map([[wanted, text]]);
  await updateFiles({ artifacts, sources: new Set(), runtimeFolders: [], check: false, mayOverwrite: () => false });
  // One from before the tsconfig changed would go stale, and might be found first.
  if (existsSync(other) && isGenerated(readFileSync(other, "utf8"))) rmSync(other, { force: true });
}
