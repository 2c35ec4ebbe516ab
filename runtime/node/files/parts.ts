import { canBeCut } from "../../contracts/groups.js";
import { cannotCutInput, cannotCutMapping, partOfAnotherFile } from "../../faults/catalogue/command.js";
import { failure } from "../../faults/error.js";
import { settleInput } from "../../options/settle.js";
import type { Reader } from "../../read/reader.js";
import type { Input, SeekableFile } from "../system/input.js";
import { MARK_LENGTH, type Mark, markFromNumbers, markToNumbers } from "../threads/mark.js";
import { Scout, type ScoutRequest } from "../threads/scout.js";

// A file in parts, which other processes or machines can map.

/** A stretch of whole rows and row groups. */
export interface Part {
  /** The size of the whole file, by which another is told from it. */
  readonly fileSize: number;
  readonly from: Mark;
  readonly end: number;
}

const FILE_START = markFromNumbers([0, 1]);

export function partToText({ fileSize, from, end }: Part): string {
  return [fileSize, end, ...markToNumbers(from)].join("-");
}

/** Nothing if `partToText` cannot have written it. */
export function partFromText(text: string): Part | undefined {
  const [fileSize = 0, end = 0, ...mark] = text.split("-").map(Number);
  const from = markFromNumbers(mark);
  const isSound = /^[\d-]+$/.test(text) && mark.length === MARK_LENGTH && from.offset <= end && end <= fileSize;
  return isSound ? { fileSize, from, end } : undefined;
}

/** The file, if this run can be done in parts. */
export function cuttableFile({ program, options, groups }: Omit<ScoutRequest, "file">, { file }: Input): SeekableFile {
  const { rows, defaults } = program;
  if (!canBeCut(program, groups) || rows.readsIndex) throw failure(cannotCutMapping());
  if (!file || settleInput(defaults.input, options.input).maxRows !== undefined) throw failure(cannotCutInput());
  return file;
}

/** Parts of about this size. From where the file cannot be cut, the rest is one part. */
export function cutFile(request: ScoutRequest, partBytes: number): Part[] {
  const { size: fileSize } = request.file;
  const scout = new Scout(request);
  const parts: Part[] = [];
  let from = FILE_START;
  let reached = scout.learn()?.reached;
  while (reached && reached.offset + partBytes < fileSize) {
    const near = scout.skim(reached, Math.max(reached.offset, from.offset + partBytes));
    reached = near && scout.findCut(near, fileSize);
    if (!reached) break;
    parts.push({ fileSize, from, end: reached.offset });
    from = { ...reached, rows: 0 };
  }
  return [...parts, { fileSize, from, end: fileSize }];
}

/** Brings a reader to where the part begins. */
export function enterPart(reader: Reader, { fileSize, from }: Part, request: ScoutRequest): void {
  const learned = from.offset > 0 ? new Scout(request).learn()?.learned : undefined;
  if (request.file.size !== fileSize || (from.offset > 0 && !learned))
    throw failure(partOfAnotherFile(), { input: request.file.name });
  if (!learned) return;
  reader.resume(learned);
  reader.skipTo(from);
}
