import { textMapper } from "../../compiler/bundle/in-memory.js";
import { checkMapping } from "../../compiler/front-end.js";
import type { MappingOptions } from "../../compiler/public-types.js";
import { runMappingTest } from "../../compiler/tools/mapping-tests.js";
import { emit, painter, printable } from "../../runtime/node/command/terminal.js";
import { STDERR } from "../../runtime/node/system/standard-streams.js";
import { printDiagnostics, say } from "../print.js";

async function testMapping(mapping: string, options: MappingOptions): Promise<boolean> {
  const { plan, spec, files, reporter, places } = await checkMapping(mapping, options);
  printDiagnostics(reporter.diagnostics);
  if (!plan) return false;
  const tests = spec?.tests ?? [];
  const mapText = await textMapper(plan, files);
  const paint = painter(STDERR);
  const failed = tests.filter((test) => {
    const differences = runMappingTest(test, mapText, plan.output);
    const { line, column } = reporter.position(places.of(test).start);
    const verdict =
      differences.length === 0
        ? paint("good", "ok")
        : `${printable(files.name)}:${line}:${column}: ${paint("error", "error[test-failed]")}:`;
    emit(STDERR, `${verdict} ${printable([test.name, ...differences].join("\n  "))}\n`);
    return differences.length > 0;
  });
  say(`${files.name}: ${tests.length === 0 ? "no tests" : `${tests.length - failed.length} of ${tests.length} tests pass`}`);
  return failed.length === 0;
}

export async function testCommand(mappings: readonly string[], options: MappingOptions): Promise<number> {
  let status = 0;
  for (const mapping of mappings) if (!(await testMapping(mapping, options))) status = 1;
  return status;
}
