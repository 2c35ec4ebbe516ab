import { checkMapping } from "../../compiler/front-end.js";
import type { MappingOptions } from "../../compiler/public-types.js";
import { runMappingTests } from "../../compiler/tools/mapping-tests.js";
import { emit, painter, printable } from "../../runtime/node/command/terminal.js";
import { STDERR } from "../../runtime/node/system/standard-streams.js";
import { annotate } from "../annotate.js";
import { printDiagnostics, say } from "../print.js";

async function testMapping(mapping: string, options: MappingOptions): Promise<boolean> {
  const checked = await checkMapping(mapping, options);
  const { plan, files, reporter } = checked;
  printDiagnostics(reporter.diagnostics);
  if (!plan) return false;
  const tests = await runMappingTests(checked);
  const paint = painter(STDERR);
  for (const { name, span, differences } of tests) {
    const place = reporter.position(span.start);
    const message = [name, ...differences].join("\n  ");
    const failed = `${printable(place.file)}:${place.line}:${place.column}: ${paint("error", "error[test-failed]")}:`;
    emit(STDERR, `${differences.length === 0 ? paint("good", "ok") : failed} ${printable(message)}\n`);
    if (differences.length > 0) annotate({ ...place, severity: "error", code: "test-failed", message });
  }
  const passed = tests.filter(({ differences }) => differences.length === 0).length;
  say(`${files.name}: ${tests.length === 0 ? "no tests" : `${passed} of ${tests.length} tests pass`}`);
  return passed === tests.length;
}

export async function testCommand(mappings: readonly string[], options: MappingOptions): Promise<number> {
  let status = 0;
  for (const mapping of mappings) if (!(await testMapping(mapping, options))) status = 1;
  return status;
}
