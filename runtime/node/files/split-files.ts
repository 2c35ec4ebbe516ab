import { encode, NO_BYTES } from "../../base/bytes.js";
import { foldCase } from "../../base/names.js";
import type { ByteSink, Style, Target } from "../../contracts/formats.js";
import { findGroup } from "../../contracts/groups.js";
import type { WritingProgram } from "../../contracts/program.js";
import { bothSplits, noPlaceholder, overwritesInput, wrongOptionValue } from "../../faults/catalogue/options.js";
import {
  earlierFileLeft,
  namesClash,
  nameTooLong,
  noFiles,
  tooManyFiles,
  totalsAcrossFiles,
} from "../../faults/catalogue/splitting.js";
import { failure } from "../../faults/error.js";
import type { Warn } from "../../faults/fault.js";
import { checkOption } from "../../options/kinds.js";
import type { SplitOptions } from "../../public-types.js";
import { encodingSink } from "../../write/encodings.js";
import { SplitOutput, type SplitRule } from "../../write/split-output.js";
import { builtin } from "../system/builtins.js";
import { type Identity, identityOf } from "../system/file-identity.js";
import type { ClosedFile, FileSet } from "../system/file-set.js";
import type { Input } from "../system/input.js";
import { LONGEST_NAME, PLACEHOLDER, SplitNames } from "./split-names.js";

const MOST_FILES = 10_000;
/** A file is opened for each write, so its text waits until there is this much of it, or this much for all. */
const MOST_WAITING = 1 << 18;
const MOST_ROOM_IN_ALL = 1 << 25;

/** Nothing if the run is not split. */
export function splitRuleOf({ splitBy, splitRows }: SplitOptions, outputPaths: readonly string[]): SplitRule | undefined {
  if (splitBy === undefined && splitRows === undefined) return undefined;
  if (splitBy !== undefined && splitRows !== undefined) throw failure(bothSplits());
  if (splitBy !== undefined) checkOption("splitBy", "text", splitBy);
  else if (!Number.isSafeInteger(splitRows) || splitRows! < 1)
    throw failure(wrongOptionValue("splitRows", "a whole number from 1", splitRows));
  if (!outputPaths.some((path) => path.includes(PLACEHOLDER)))
    throw failure(noPlaceholder(splitBy === undefined ? "splitRows" : "splitBy"));
  return splitBy === undefined ? { rows: splitRows! } : { column: splitBy };
}

export interface SplitRequest {
  readonly program: WritingProgram;
  readonly group: string | undefined;
  readonly style: Style;
  /** A path with the placeholder. */
  readonly pattern: string;
  readonly rule: SplitRule;
  readonly files: FileSet;
}

interface SplitFile {
  readonly key: string;
  readonly file: ClosedFile;
  /** Its first bytes are the UTF-8 that waits. */
  room: Uint8Array;
  waiting: number;
  hasBegun: boolean;
}

/** The files of one output that is split. */
export class SplitFiles {
  private readonly request: SplitRequest;
  private readonly names: SplitNames;
  private readonly column: string | undefined;
  /** By their names as a disk sees them that ignores case and Unicode form. */
  private readonly byName = new Map<string, SplitFile>();
  private readonly inputs = new Map<Identity | undefined, string>();
  private roomInAll = 0;

  constructor(request: SplitRequest) {
    this.request = request;
    this.names = new SplitNames(request.pattern);
    this.column = "column" in request.rule ? request.rule.column : undefined;
  }

  target(): Target {
    const { program, group, style, rule } = this.request;
    return {
      group,
      open: (heap, run) => {
        const outputTo = (sink: ByteSink) => program.write(group, style, sink).open(heap, run);
        return new SplitOutput(heap, rule, {
          probe: outputTo(() => {}),
          safeKeyBytes: this.names.safeKeyBytes,
          check: (key) => this.check(key),
          open: (key) => outputTo(this.open(key)),
        });
      },
    };
  }

  /** The data chooses the names, so an input that had one of them would be lost by chance. */
  protect({ identity, name }: Input): void {
    if (identity === undefined) return;
    this.inputs.set(identity, name);
    for (const { file } of this.byName.values()) this.refuseInput(file);
  }

  /** Writes what still waits, and tells what a look at the folder would not show. */
  close(warn: Warn): void {
    const { program, group, pattern } = this.request;
    for (const split of this.byName.values()) if (split.waiting > 0 || !split.hasBegun) this.write(split);
    if (this.byName.size === 0) warn(noFiles().at({ input: pattern }));
    if (this.byName.size > 1 && findGroup(program, group).endsWithTotals) warn(totalsAcrossFiles().at({ input: pattern }));
    if (this.column !== undefined) return;
    const next = this.names.folder + this.names.nameOf(String(this.byName.size + 1));
    if (identityOf(next)) warn(earlierFileLeft().at({ input: next }));
  }

  private check(key: string): void {
    if (encode(this.names.nameOf(key)).length > LONGEST_NAME) throw nameTooLong(key, LONGEST_NAME).at({ column: this.column });
  }

  private open(key: string): ByteSink {
    const { names, byName, column } = this;
    const { pattern, files } = this.request;
    const name = names.nameOf(key);
    const folded = foldCase(name.normalize("NFD")).normalize("NFD");
    const rival = byName.get(folded);
    if (rival) throw failure(namesClash(rival.key, key), { input: pattern, column });
    if (byName.size === MOST_FILES) throw failure(tooManyFiles(MOST_FILES, column !== undefined), { input: pattern, column });
    const split: SplitFile = { key, file: files.openClosed(names.folder + name), room: NO_BYTES, waiting: 0, hasBegun: false };
    byName.set(folded, split);
    this.refuseInput(split.file);
    return (utf8) => this.add(split, utf8);
  }

  private refuseInput({ replaces }: ClosedFile): void {
    const input = this.inputs.get(replaces);
    if (input !== undefined) throw failure(overwritesInput(this.column === undefined ? "splitRows" : "splitBy", input));
  }

  private add(split: SplitFile, utf8: Uint8Array): void {
    const length = split.waiting + utf8.length;
    if (length > split.room.length) {
      this.roomInAll += 2 * length - split.room.length;
      const room = new Uint8Array(2 * length);
      room.set(split.room);
      split.room = room;
    }
    split.room.set(utf8, split.waiting);
    split.waiting = length;
    if (length > MOST_WAITING) this.write(split);
    if (this.roomInAll > MOST_ROOM_IN_ALL) this.freeRoom();
  }

  private freeRoom(): void {
    for (const split of this.byName.values()) {
      if (split.waiting > 0) this.write(split);
      split.room = NO_BYTES;
    }
    this.roomInAll = 0;
  }

  /** Each write to a `.gz` file is a gzip member of its own, as a packer for each file would take too much memory. */
  private write(split: SplitFile): void {
    const { style, pattern } = this.request;
    const pack = (bytes: Uint8Array): Uint8Array =>
      /\.gz$/i.test(pattern) ? builtin("zlib").gzipSync(bytes, { level: style.gzipLevel }) : bytes;
    encodingSink(style, (bytes) => split.file.append(pack(bytes)))(split.room.subarray(0, split.waiting));
    split.waiting = 0;
    split.hasBegun = true;
  }
}
