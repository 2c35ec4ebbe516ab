import type { Style } from "../../contracts/formats.js";
import { cannotJoinParts } from "../../faults/catalogue/command.js";
import { notWorkbook } from "../../faults/catalogue/options.js";
import { workbookInParts, workbookOnTerminal } from "../../faults/catalogue/workbook-output.js";
import { failure } from "../../faults/error.js";
import { optionsForName, styleOf } from "../../write/style.js";
import type { Destination } from "../system/destination.js";
import { showsOnTerminal } from "../system/standard-streams.js";
import type { FileRequest } from "./file-request.js";
import { RejectsFile } from "./rejects-file.js";
import { SplitFiles, splitRuleOf } from "./split-files.js";
import { PLACEHOLDER } from "./split-names.js";

interface OpenOutput {
  readonly group: string | undefined;
  readonly style: Style;
  readonly destination: Destination;
}

/** All that a run writes. */
export interface OpenFiles {
  readonly outputs: readonly OpenOutput[];
  readonly splits: readonly SplitFiles[];
  readonly rejects: RejectsFile | undefined;
  readonly summary: Destination | undefined;
}

export async function openFiles(request: FileRequest): Promise<OpenFiles> {
  const { program, inputs, outputs, options, files, rejects, summary, ignoresEndings, part } = request;
  const isLaterPart = part !== undefined && part.from.offset > 0;
  const rule = splitRuleOf(
    options,
    outputs.map(({ path }) => path),
  );
  function warnOfName(path: string, textFormat: string): void {
    if (!ignoresEndings && /\.xlsx?$/i.test(path)) request.listener.warn(notWorkbook(textFormat).at({ input: path }));
  }
  if (rejects) warnOfName(rejects.path, "csv");
  const opened: OpenOutput[] = [];
  const splits: SplitFiles[] = [];
  for (const { group, path } of outputs) {
    const style = styleOf(program, group, options, ignoresEndings ? {} : optionsForName(path));
    if (style.format !== "xlsx") warnOfName(path, style.format);
    else if (part) throw failure(workbookInParts());
    else if (showsOnTerminal(path)) throw failure(workbookOnTerminal());
    if (part && style.before !== "") throw failure(cannotJoinParts());
    if (rule && path.includes(PLACEHOLDER)) {
      splits.push(new SplitFiles({ program, group, style: { ...style, goesOn: false }, pattern: path, rule, files }));
      continue;
    }
    const destination = await files.open(path, style.gzipLevel);
    opened.push({ group, style: isLaterPart ? { ...style, goesOn: true } : style, destination });
  }
  return {
    outputs: opened,
    splits,
    rejects:
      rejects &&
      new RejectsFile(await files.open(rejects.path), { ...rejects, inputCount: inputs.length, hasHeader: !isLaterPart }),
    summary: summary === undefined ? undefined : await files.open(summary),
  };
}
