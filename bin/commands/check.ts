import { passes } from "../../compiler/diagnostics/reporter.js";
import { check } from "../../compiler/index.js";
import type { CheckOptions, Diagnostic } from "../../compiler/public-types.js";
import { emit } from "../../runtime/node/command/terminal.js";
import { STDOUT } from "../../runtime/node/system/standard-streams.js";
import { publicName } from "../../runtime/node/system/urls.js";
import { countDiagnostics, printDiagnostics, say } from "../print.js";

export async function checkCommand(mappings: readonly string[], options: CheckOptions & { json?: boolean }): Promise<number> {
  const all: Diagnostic[] = [];
  for (const mapping of mappings) {
    const { diagnostics } = await check(mapping, options);
    all.push(...diagnostics);
    if (options.json) continue;
    printDiagnostics(diagnostics);
    say(`${publicName(mapping)}: ${countDiagnostics(diagnostics) || "ok"}`);
  }
  if (options.json) emit(STDOUT, `${JSON.stringify(all, null, 2)}\n`);
  return passes(all, options.strict) ? 0 : 1;
}
