import type { OutputColumn } from "../bind/binder.js";
import { positionsByName } from "../bind/names.js";
import { CsvmapError, showPositions } from "../errors.js";
import type { Heap, Value } from "../memory/heap.js";
import { toText } from "../memory/text.js";
import type { Header } from "../read/rows.js";

/** Throws a Fault for a row that cannot be written, while the row can still be rejected. */
export type CheckRecord = (record: number) => void;

/** Where one group's rows go. */
export interface Output {
  /** Takes each input's layout. The names are the same every time. */
  bind(columns: readonly OutputColumn[], header: Header): CheckRecord[];
  begin?(): void;
  write(firstRecord: number, end: number, recordSize: number): void;
  /** Passes on what it has gathered. */
  drain?(): void;
  finish?(): void;
}

export const cellOf = ({ words }: Heap, record: number, source: number): Value =>
  source >= 0 ? words[record]! + source : words[record - source]!;

export const recordTexts = (heap: Heap, record: number, columns: readonly OutputColumn[]): string[] =>
  columns.map(({ source }) => toText(heap, cellOf(heap, record, source)));

export const namesOf = (columns: readonly { readonly name: string }[]): string[] => columns.map(({ name }) => name);

export const refuseRepeats = (columns: readonly OutputColumn[], { input, line }: Header): void => {
  for (const [column, places] of positionsByName(namesOf(columns))) {
    if (places.length === 1) continue;
    const positions = places.map((place) => (columns[place]!.source >= 0 ? columns[place]!.source / 2 : place));
    throw new CsvmapError("repeated-column", `a record cannot have this name more than once, at ${showPositions(positions)}`, {
      input,
      line,
      column,
    });
  }
};
