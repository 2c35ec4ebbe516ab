import type { Warn } from "../errors.js";
import type { Host } from "../host.js";
import { Heap } from "../memory/heap.js";
import { rowTexts } from "../memory/text.js";
import type { InputSettings } from "../options.js";
import { loadKernels } from "../simd/kernels.js";
import { Reader } from "./reader.js";
import { noRows } from "./row-gate.js";
import type { Header, RowSink } from "./rows.js";
import { isGzip } from "./signature.js";
import type { Expectations } from "./sniffer.js";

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
  const heap = new Heap(host, loadKernels());
  let take: ReturnType<TableRequest["begin"]>;
  let width = 0;
  const sink: RowSink = {
    begin(header) {
      width = header.names.length;
      take = begin(header);
    },
    row: (row, line) => take(rowTexts(heap, row, width), line),
    malformed(_row, _count, line, fault) {
      throw fault.at(name, line);
    },
    flush: () => heap.recycle(),
  };
  return new Reader({ heap, sink, counts: noRows(), warn }, settings, expected, name);
}

export function unpackWhole(host: Host, bytes: Uint8Array, name: string | undefined): Uint8Array {
  return isGzip(bytes) && host.gunzipWhole ? host.gunzipWhole(bytes, name) : bytes;
}

export function readTable(bytes: Uint8Array, request: TableRequest): void {
  const reader = tableReader(request);
  reader.push(unpackWhole(request.host, bytes, request.name));
  reader.finish();
}
