import type { OutputColumn } from "../bind/binder.js";
import { positionsByName } from "../bind/names.js";
import { CsvmapError } from "../errors.js";
import type { Heap, Value } from "../memory/heap.js";
import type { Header } from "../read/rows.js";

/** Where one group's rows go. */
export interface Output {
  /** Takes each input's layout. The names are the same every time. */
  bind(columns: readonly OutputColumn[], header: Header): void;
  begin(): void;
  readonly checksRows: boolean;
  /** Throws a Fault for a row that it cannot write, while the row can still be rejected. */
  check(record: number): void;
  write(firstRecord: number, end: number, recordSize: number): void;
  /** Passes on what it has gathered. */
  drain(): void;
  finish(): void;
}

export function cellOf({ words }: Heap, record: number, source: number): Value {
  return source >= 0 ? words[record]! + source : words[record - source]!;
}

export function refuseRepeats(columns: readonly OutputColumn[], { input, line }: Header): void {
  for (const [column, places] of positionsByName(columns.map(({ name }) => name))) {
    if (places.length === 1) continue;
    const positions = places.map((place) => (columns[place]!.source >= 0 ? columns[place]!.source / 2 : place) + 1);
    throw new CsvmapError(
      "repeated-column",
      `an object cannot hold this name more than once, and it is at positions ${positions.join(" and ")}`,
      { input, line, column },
    );
  }
}
