import { isBlank } from "./values.js";

/** The header after `expand`, and a function from one row's cells to those of the rows that are made of it. */
export function expansion(expand, header) {
  if (!expand) return { header, rowsOf: (cells) => [cells] };
  const { col, separator, as = col, cols, matching, nameAs } = expand;
  if (col === undefined) {
    const turned = header.filter((name) => (cols ? cols.includes(name) : new RegExp(matching).test(name)));
    return {
      header: [...header.filter((name) => !turned.includes(name)), nameAs, as],
      rowsOf: (cells) => turned.map((name) => ({ ...cells, [nameAs]: name, [as]: cells[name] })),
    };
  }
  return {
    header: [...new Set([...header, as])],
    rowsOf(cells) {
      const pieces = (cells[col] ?? "").split(separator).filter((piece) => !isBlank(piece));
      return (pieces.length > 0 ? pieces : [""]).map((piece) => ({ ...cells, [as]: piece.trim() }));
    },
  };
}
