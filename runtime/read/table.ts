import { piecesOf } from "../bytes.js";
import { errorAt, type Warn } from "../errors.js";
import type { Host } from "../host.js";
import { rowTexts } from "../memory/text.js";
import type { InputSettings } from "../options.js";
import { createReader, type Reader } from "./reader.js";
import { type Header, noRows, type RowSink } from "./rows.js";
import type { Expectations } from "./sniffer.js";
import { skipTitles } from "./titles.js";

export interface TableRequest {
  readonly host: Host;
  readonly name: string | undefined;
  readonly settings: InputSettings;
  readonly expected: Expectations;
  readonly warn: Warn;
  /** Gets the header, and returns what takes each row's cells. */
  begin(header: Header): (cells: string[], line: number) => void;
}

/** A reader that gives strings: for lookup tables, samples and previews. */
export function tableReader({ host, name, settings, expected, warn, begin }: TableRequest): Reader {
  const heap = host.createHeap(host);
  let take: ReturnType<TableRequest["begin"]>;
  let width = 0;
  const sink: RowSink = {
    begin(header) {
      width = header.names.length;
      take = begin(header);
    },
    row: (row, line) => take(rowTexts(heap, row, width), line),
    malformed(_row, _count, line, fault) {
      throw errorAt(fault, name, line);
    },
    flush: () => heap.recycle(),
  };
  return createReader({ heap, sink, counts: noRows(), warn }, settings, { ...expected, skipTitles }, name);
}

export function readTable(bytes: Uint8Array, request: TableRequest): void {
  const reader = tableReader(request);
  for (const piece of piecesOf(request.host.unpackWhole?.(bytes, request.name) ?? bytes)) reader.push(piece);
  reader.push();
}
