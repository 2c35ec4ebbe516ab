import { piecesOf } from "../base/bytes.js";
import type { InputReader, OpenReader, ReadContext } from "../contracts/formats.js";
import type { Host } from "../contracts/host.js";
import { type Expectations, type Header, noRows, type RowSink } from "../contracts/rows.js";
import { failure } from "../faults/error.js";
import type { Warn } from "../faults/fault.js";
import { rowTexts } from "../memory/text.js";
import type { InputSettings } from "../options/settle.js";
import { withReadingAdvice } from "./row-advice.js";

export interface TableRequest extends Pick<ReadContext, "positionsRead"> {
  readonly read: OpenReader;
  readonly host: Host;
  readonly name: string | undefined;
  readonly declared?: string | undefined;
  readonly settings: InputSettings;
  readonly expected: Expectations;
  readonly warn: Warn;
  /** Gets the header, and returns what takes each row's cells. */
  begin(header: Header): (cells: string[], line: number) => void;
}

/** A reader that gives strings: for lookup tables, samples and previews. */
function tableReader(request: TableRequest): InputReader {
  const { read, host, name, declared, settings, expected, positionsRead, warn, begin } = request;
  const heap = host.createHeap();
  let take: ReturnType<TableRequest["begin"]>;
  let width = 0;
  const sink: RowSink = {
    begin(header) {
      width = header.names.length;
      take = begin(header);
    },
    row: (row, line) => take(rowTexts(heap, row, width), line),
    malformed(row, count, line, fault) {
      throw failure(withReadingAdvice(fault, { heap, row, count }, settings), { input: name, line });
    },
    flush: () => heap.recycle(),
  };
  return read({
    host,
    heap,
    input: name,
    declared,
    settings,
    expected,
    positionsRead,
    sink,
    counts: noRows(),
    warn,
  });
}

export function readTable(bytes: Uint8Array, request: TableRequest): void {
  const reader = tableReader(request);
  for (const piece of piecesOf(request.host.unpackWhole(bytes, request.name))) reader.push(piece);
  reader.end();
}

/** It takes no more of the chunks than it needs. They are unpacked already. */
export async function readTableInSteps(
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  request: TableRequest,
): Promise<Header> {
  const reader = tableReader(request);
  for await (const chunk of chunks) {
    reader.push(chunk);
    if (reader.isDone) break;
  }
  if (!reader.endInSteps) reader.end();
  else for await (const _step of reader.endInSteps(undefined));
  return reader.header!;
}
