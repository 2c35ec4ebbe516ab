/** How forgiving a run is. No option sets these: they follow from the kind of mapping, and the kind of file. */
export interface Manners {
  /** It looks for marks, padding, encodings and odd rows, and advises on how the file was read. */
  readonly detects: boolean;
  /** It looks at where the table starts and ends, and at whether its rows hang together. */
  readonly watchesTable: boolean;
  /** A header's name may differ from the mapping's in case and outer spaces. */
  readonly matchesLoosely: boolean;
  /** A name that stands twice is read from its last column, and is written twice. */
  readonly allowsRepeats: boolean;
  /** Every row may end in as many extra empty cells as the first does. */
  readonly allowsSpareCells: boolean;
  /** A row's only cell gets quotes if it is empty, so that it is no empty line. */
  readonly quotesLoneEmpty: boolean;
}

export const OWN_MANNERS: Manners = {
  detects: true,
  watchesTable: true,
  matchesLoosely: true,
  allowsRepeats: false,
  allowsSpareCells: true,
  quotesLoneEmpty: true,
};

export const CSV_MAPPER_MANNERS: Manners = {
  detects: false,
  watchesTable: false,
  matchesLoosely: false,
  allowsRepeats: true,
  allowsSpareCells: true,
  quotesLoneEmpty: false,
};
