import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { readSample } from "../../compiler/load/sample.js";
import { PACKAGE_ROOT } from "../../compiler/package-root.js";
import { draftMapping } from "../../compiler/tools/draft.js";
import { showList } from "../../runtime/base/show.js";
import { unwritable } from "../../runtime/faults/catalogue/system.js";
import { failure } from "../../runtime/faults/error.js";
import { levelOf, type Warn } from "../../runtime/faults/fault.js";
import { describeFault } from "../../runtime/faults/wording.js";
import { emit, report } from "../../runtime/node/command/terminal.js";
import { FLAG_VOICE } from "../../runtime/node/command/voice.js";
import { cannotWrite } from "../../runtime/node/system/destination.js";
import { STDOUT } from "../../runtime/node/system/standard-streams.js";
import { publicName } from "../../runtime/node/system/urls.js";
import type { InputOptions } from "../../runtime/public-types.js";
import { say } from "../print.js";

export interface InitOptions extends Pick<InputOptions, "encoding" | "delimiter"> {
  readonly like?: string;
  readonly output?: string;
  readonly force?: boolean;
}

const SAMPLE_ROWS = 500;
const SCHEMA = join("schema", "mapping.schema.json");

/** The installed schema, by way of node_modules if the mapping's project has it there. */
function schemaPath(folder: string, above = folder): string {
  const installed = join(above, "node_modules", "csvmap", SCHEMA);
  if (!existsSync(installed) && dirname(above) !== above) return schemaPath(folder, dirname(above));
  return relative(folder, existsSync(installed) ? installed : join(PACKAGE_ROOT, SCHEMA)).replaceAll("\\", "/");
}

export async function initCommand(samplePath: string, { like, output, force, encoding, delimiter }: InitOptions): Promise<number> {
  if (output !== undefined && !force && existsSync(output))
    throw failure(unwritable("it already exists", "Choose another name.", { set: { force: true }, purpose: "to overwrite it" }), {
      input: output,
    });
  const warn: Warn = (fault) => report(levelOf(fault), fault.code, describeFault(fault, FLAG_VOICE));
  const request = { expected: { needed: [], isCompat: false }, rules: {}, warn };
  // A draft should come even from a file with a few long rows. Running it reports them.
  const sample = await readSample(samplePath, {
    ...request,
    input: { encoding, delimiter, longRows: "truncate", relaxQuotes: true },
    rows: SAMPLE_ROWS,
  });
  const target = like === undefined ? undefined : (await readSample(like, { ...request, input: {}, rows: 0 })).header;
  const schema = schemaPath(resolve(dirname(output ?? "mapping.yaml")));
  const { text, unpaired } = draftMapping({
    sample,
    target,
    schema,
    sampleName: basename(publicName(samplePath)),
    input: { encoding, delimiter },
  });
  if (output === undefined) emit(STDOUT, text);
  else {
    try {
      mkdirSync(dirname(output), { recursive: true });
      writeFileSync(output, text, { flag: force ? "w" : "wx" });
    } catch (error) {
      throw cannotWrite(error, output);
    }
    say(`wrote ${output}; try it with: csvmap run ${output} ${publicName(samplePath)} --preview`);
  }
  if (unpaired.length > 0)
    report("note", undefined, `marked TODO, as no column of the sample pairs with them: ${showList(unpaired)}`);
  return 0;
}
