import { concat, NO_BYTES } from "../../bytes.js";
import { messageOf } from "../../errors.js";
import { createJob } from "../../map/job.js";
import type { Program } from "../../program.js";
import type { RunOptions } from "../../public-types.js";
import { createReader, type Reader } from "../../read/reader.js";
import { type Header, noRows, type RowSink } from "../../read/rows.js";
import { encodingSink } from "../../write/encodings.js";
import type { Style } from "../../write/text-output.js";
import { textTarget } from "../../write/text-target.js";
import { attempt } from "../builtins.js";
import { regularFile } from "../destination.js";
import { nodeHost } from "../host.js";
import { readChunk, type SeekableFile } from "../input.js";
import { COUNTS, FIRST_COUNT, INDEX, LINE, OFFSET, SAW_NON_ASCII, SCAN_TURN, turnsIn, WRITE_TURN } from "./turns.js";

export type SharedOutput = readonly [group: string | undefined, style: Style, name: string, descriptor: number];

/** All that a thread is told. */
export type Assignment = readonly [
  memory: SharedArrayBuffer,
  file: SeekableFile,
  chunkBytes: number,
  /** The first input's header, which fixed the output columns, and this input's. */
  headers: readonly [Header, Header],
  learned: Pick<Reader["gate"], "spareCells" | "hasWarned">,
  options: RunOptions,
  outputs: readonly SharedOutput[],
];

/** Leaves the chunk to the main thread. */
const giveUp = (): never => {
  throw new Error();
};

/** Bytes that were pushed but belong to no finished row. */
export const pendingBytes = ({ start, end, decoder }: Reader): number => end - start + decoder.carry.length;

/** Forgets what is pending: the next byte pushed starts a row on this line. */
export const skipTo = (reader: Reader, line: number): void => {
  reader.decoder.carry = NO_BYTES;
  reader.start = reader.end;
  reader.line = line;
};

/**
 * One thread's share of a file. It takes only plain chunks: at an error, a warning, a reject or the end it halts all threads
 * in its turn to write. The main thread then goes on alone from there, so such rows are handled in one place only.
 * `between` runs after each chunk, and during long waits.
 */
export const takeChunks = async (
  program: Program,
  [memory, file, chunkBytes, headers, learned, options, outputs]: Assignment,
  between?: () => Promise<void>,
): Promise<void> => {
  const { scanned, written, takeTicket, waitFor, pass, halt } = turnsIn(memory);
  /** Writes that came before the turn to write. */
  const early: (() => void)[] = [];
  let mayWrite = false;
  const targets = outputs.map(([group, style, name, descriptor]) => {
    const write = encodingSink(style, regularFile(name, descriptor).write);
    return textTarget(group, { ...style, goesOn: true }, (bytes) =>
      mayWrite ? write(bytes) : early.push(write.bind(null, concat(bytes))),
    );
  });
  const job = createJob(program, nodeHost, options, targets);
  const { sink, counts, state } = job;
  for (const header of new Set(headers)) sink.begin(header);

  // A chunk's rows are gathered while it is scanned, so that mapping them holds no other thread up.
  const rows: number[] = [];
  let size = 0;
  const list: RowSink = {
    row(row, _line, flags) {
      rows[size++] = row;
      rows[size++] = flags;
    },
    malformed: giveUp,
    begin() {},
    flush() {},
  };
  const [, header] = headers;
  const settings = { ...job.settings, skipRows: 0 };
  const reader = createReader({ ...job, sink: list, warn: giveUp }, settings, job.expected, header.input, header.dialect);
  reader.decoder.encoding = "";
  reader.gate.begin(header);
  Object.assign(reader.gate, learned);

  const scanAndMap = (ticket: number): readonly [offset: number, line: number] | undefined => {
    Object.assign(counts, noRows());
    size = 0;
    skipTo(reader, scanned[LINE]!);
    const taken = readChunk(reader, file, scanned[OFFSET]!, chunkBytes) - pendingBytes(reader);
    if (!taken) return undefined;
    const reached = [scanned[OFFSET]! + taken, reader.line] as const;
    state.index = scanned[INDEX]!;
    scanned.set([...reached, state.index + size / 2]);
    pass(SCAN_TURN, ticket);
    for (let at = 0; at < size; at += 2) sink.row(rows[at]!, 0, rows[at + 1]!);
    sink.flush();
    return reached;
  };

  const write = (reached: readonly number[]): void => {
    mayWrite = true;
    for (const send of early.splice(0)) send();
    job.advance();
    mayWrite = false;
    written.set(reached);
    for (const [place, key] of COUNTS.entries()) written[FIRST_COUNT + place]! += counts[key];
    if (reader.decoder.encoding) written[SAW_NON_ASCII] = 1;
  };

  for (;;) {
    const ticket = takeTicket();
    if (!(await waitFor(SCAN_TURN, ticket, between))) return;
    const reached = attempt(() => scanAndMap(ticket));
    if (!(await waitFor(WRITE_TURN, ticket, between))) return;
    try {
      if (reached) write(reached);
      else halt();
    } catch (error) {
      halt(messageOf(error));
    }
    pass(WRITE_TURN, ticket);
    await between?.();
  }
};
