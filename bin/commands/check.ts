import { check } from "../../compiler/index.js";
import type { CheckOptions, Diagnostic } from "../../compiler/public-types.js";
import { counted } from "../../runtime/base/show.js";
import { emit } from "../../runtime/node/command/terminal.js";
import { STDOUT } from "../../runtime/node/system/standard-streams.js";
import { publicName } from "../../runtime/node/system/urls.js";
import { printDiagnostics, say } from "../print.js";

export async function checkCommand(mappings: readonly string[], options: CheckOptions & { json?: boolean }): Promise<number> {
  const all: Diagnostic[] = [];
  for (const mapping of mappings) {
    const { diagnostics } = await check(mapping, options);
    all.push(...diagnostics);
    if (options.json) continue;
    printDiagnostics(diagnostics);
    const counts = ["error", "warning"]
      .map((noun) => [diagnostics.filter(({ severity }) => severity === noun).length, noun] as const)
      .filter(([count]) => count > 0);
    say(`${publicName(mapping)}: ${counts.map(([count, noun]) => counted(count, noun)).join(", ") || "ok"}`);
  }
  if (options.json) emit(STDOUT, `${JSON.stringify(all, null, 2)}\n`);
  return all.some(({ severity }) => severity === "error") ? 1 : 0;
}
