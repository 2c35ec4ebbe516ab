export interface CatalogueEntry {
  readonly severity: "error" | "warning" | "note";
  /** `{name}` stands for a detail. */
  readonly message: string;
  readonly hint?: string;
  /** For the reference page. */
  readonly about: string;
}

function entry<const Message extends string>(
  severity: CatalogueEntry["severity"],
  message: Message,
  about: string,
  hint?: string,
): CatalogueEntry & { message: Message } {
  return { severity, message, about, ...(hint !== undefined && { hint }) };
}

/** Everything the compiler can say about a mapping. Codes are for good. */
export const CATALOGUE = {
  "unreadable-mapping": entry("error", "{cause}", "The mapping cannot be read or fetched, or is not UTF-8 or UTF-16 text."),
  "bad-yaml": entry("error", "{cause}", "The text is not valid YAML or JSON."),
  "mapping-too-large": entry(
    "error",
    "the mapping {excess}",
    "A mapping is at most 16 MiB and 64 levels deep, and its aliases may add at most 250,000 values.",
  ),
  "unknown-type": entry("error", "there is no {kind} {name}", "A step's or transformer's `type` is not known."),
  "unknown-key": entry(
    "error",
    "{owner} has no key {name}",
    "A key is misspelt or wrongly indented. Under `--compat` this is a warning.",
  ),
  "missing-key": entry("error", "{owner} needs {keys}", "A key that must be there is missing, or has no value."),
  "conflicting-keys": entry("error", "{owner} takes only one of {keys}", "Two keys exclude each other."),
  "wrong-shape": entry("error", "{what} must be {wanted}, not {found}", "A list, a map or a scalar stands where another belongs."),
  "bad-value": entry("error", "{cause}", "A value is out of range, or does not go with its neighbours."),
  "bad-regexp": entry("error", "the regular expression is not valid: {cause}", "A pattern or its flags cannot be parsed."),
  "bad-date-pattern": entry(
    "error",
    "the date pattern {pattern} {cause}",
    "A date pattern has an unknown or misleading letter, or lacks a field.",
  ),
  "bad-template": entry(
    "error",
    "the template has {brace}",
    "A template's braces do not pair up.",
    "write {{ or }} for a brace that is text",
  ),
  "bad-formula": entry(
    "error",
    "the formula {cause}",
    "A formula cannot be parsed, calls a function wrongly, or has a value of the wrong type.",
  ),
  "bad-base": entry("error", "{cause}", "A mapping that `extends` names is not of version 2, or extends the one that names it."),
  "name-clash": entry(
    "error",
    "{cause}",
    "Two copied columns get the same name, a parameter has the name of an entry of `let`, or under `nest` a name is both a column and an object.",
  ),
  "unknown-column": entry(
    "error",
    "there is no column {name}",
    "A name is neither a declared column, an earlier step's, nor a built-in. Under `--compat` this is a warning.",
  ),
  "repeated-column": entry(
    "error",
    "the column {name} is there more than once, at positions {positions}",
    "A name that is read stands twice in the declared columns.",
  ),
  "read-before-write": entry(
    "error",
    "{name} is read at priority {reader}, before line {line} writes it at priority {writer}",
    "Steps are evaluated by priority, not by their place in the list.",
    "give the writing step a lower priority than this one",
  ),
  "depends-on-position": entry(
    "error",
    "{user} cannot read {name}, because it depends on {cause}",
    "The filter, `sort`, `distinct`, the key of a group and the cells of an aggregate decide the counters and groups, so they cannot depend on them. `csvmap run` only warns, and reads the input column of that name.",
  ),
  "bad-lookup-file": entry("error", "{cause}", "A lookup file is missing, cannot be fetched or is malformed."),
  "bad-lookup-column": entry("error", "{cause}", "A lookup names a column that its table lacks."),
  "not-from-url": entry(
    "error",
    "a mapping from a URL may not use {what}",
    "A fetched mapping cannot run code or read local files.",
    "save the mapping to a file, read it, and use that",
  ),
  "part-never-fits": entry(
    "error",
    "the part must have {size} characters, but {cause}",
    "A part of a `multipartString` would fail on every row.",
  ),
  "bad-function": entry("error", "{cause}", "A `function`'s module or export is missing, or its type does not fit."),
  "bad-sample": entry("error", "{cause}", "The file given with `--sample` cannot be read."),
  "bad-expectation": entry(
    "error",
    "{cause}",
    "The type given with `--expect` cannot be found or resolved, or its tsconfig extends a base that cannot be read.",
  ),
  "type-mismatch": entry(
    "error",
    "the output does not fit {type}: {cause}",
    "The output rows do not fit the type given with `--expect`.",
  ),
  "missing-capture": entry(
    "warning",
    "{reference} refers to no group: the pattern has {groups}",
    "A replacement names a group that its pattern lacks, so it is not filled in.",
  ),
  "slow-regexp": entry(
    "warning",
    "{piece} can backtrack exponentially, so one odd cell could stall a run",
    "A repetition can match the same text in many ways.",
    "let only one part of the repetition match any given character",
  ),
  "always-empty": entry("warning", "the column {name} is always empty: {cause}", "A column is listed, but never gets a value."),
  "never-there": entry(
    "warning",
    "there is no column {name}, so {effect}",
    "A name in `includeCols` or inside `fallback` is not among the declared columns.",
  ),
  "hidden-column": entry(
    "warning",
    "{user} reads the input's column {name}, and not the one that line {line} makes",
    "In `filter`, `distinct` and `groupColumn`, a declared input column wins over one that the mapping makes from other columns.",
    "put the one that you mean at the top of let, under a name that the input lacks, and use that name here",
  ),
  "made-again": entry(
    "warning",
    "{name} is the input's column here, and not the value that line {line} gives that name",
    "An entry of `columns` is no name. A formula reads it as `output.NAME`, and the input's column as `input.NAME`.",
  ),
  "never-equal": entry(
    "warning",
    "the value is never {text}, as it is one of {values}",
    "A test compares a choice among a few texts with another.",
  ),
  "needs-version-2": entry(
    "warning",
    "this is taken for a column's name, as version 1 has no formulas that start with =",
    "An entry of a mapping without `version` looks like a formula.",
    "put version: 2 at the top of the mapping",
  ),
  "unused-definition": entry("warning", "nothing reads {what}", "A parameter or a table has no effect."),
  "unused-virtual": entry(
    "warning",
    "nothing reads {what} {name}",
    "An entry of `let` or a virtual column is never written out, so it is of use only if it is read.",
  ),
  "discarded-result": entry(
    "warning",
    "{later} ignores its input, so the result of {earlier} is thrown away",
    "A transformer's work never reaches the output.",
    "to use it only for blanks, see fallback and default",
  ),
  "conflicting-lookup-keys": entry(
    "warning",
    "the key {key} stands for both {first} and {second}{more}; the first wins",
    "A lookup table gives one key different values.",
  ),
  "shared-once-name": entry(
    "warning",
    "the name {name} is also used on line {line}, for a different chain, whose result this one gets",
    "Two `oncePerGroup` chains with one name share one result.",
    "give each chain a name of its own",
  ),
  "read-as-null": entry(
    "warning",
    "YAML reads {text} as {meaning}, so there is no value here",
    "Text without quotes is lost to YAML.",
  ),
  "unknown-tag": entry(
    "warning",
    "the tag {tag} means nothing here",
    "A YAML tag such as `!ENV` is ignored: a mapping reads no environment. In version 2 it is an error.",
    "write the value itself, and put it in quotes if it starts with !",
  ),
  "taken-literally": entry(
    "warning",
    "{what} is plain text here",
    "Something that has a meaning in another tool, or in another transformer, has none here.",
  ),
  "first-row-is-header": entry(
    "warning",
    "the first row of values is taken for a header, so its key is never found",
    "An inline table with numbered columns does not say whether it has a header.",
    "add header: false if it is data, or header: true if it is not",
  ),
  "overwritten-column": entry(
    "warning",
    "this value of {name} is lost: line {line} writes the column again, and nothing reads it before",
    "Two steps write one column.",
    "give one of them another toCol, or let the later one read the earlier with fromCol",
  ),
  "type-lost": entry(
    "warning",
    "after {check}, the column is a string and no longer a {type}",
    "In the long form, only the last transformer gives a column its type.",
    "end the chain with as",
  ),
  "doubtful-date-pattern": entry(
    "warning",
    "the date pattern {pattern} {cause}",
    "A pattern writes something other than it seems to.",
  ),
  "unsettled-number": entry(
    "warning",
    "{name} is read here as a number of the form 1234.56, though line {line} reads numbers of the form {form}",
    "A formula, a test or an aggregate reads an input column whose number format the mapping does not settle.",
    "convert the column with number under let, and read that",
  ),
  "number-read-again": entry(
    "warning",
    "the value is already a number of the form {actual}, {consequence}",
    "`number` is given the input's format, though it gets a computed number.",
    "leave decimal and thousands out; outDecimal sets the point that is written",
  ),
  "number-as-text": entry(
    "warning",
    "this test compares text, so {one} does not match {other}, which is the same number",
    "`equals` or `in` tests a column of numbers, which may be spelled with other digits after the point.",
  ),
  "no-source": entry(
    "warning",
    "{user} gets no value, as the entry names no column to start from",
    "An entry of the short form does not read the input column of its own name unless it says so.",
    "start the entry with the name of its source, as in [price, default: 0]",
  ),
  "sorted-as-text": entry(
    "warning",
    "{key} is sorted as text, though the mapping takes it for {what}",
    "As text, 10 comes before 9, and 01.02.2024 before 31.01.2024.",
  ),
  "transformer-as-name": entry(
    "warning",
    "{name} is taken for a column's name here, as it comes first in the entry",
    "An entry starts with a transformer's name, where the name of its source belongs.",
    "put the source before it, as in [Article, trim]; if it is a column, declare it in input.columns",
  ),
  "near-miss": entry(
    "warning",
    "the column {name} is not in {type}, whose optional field {field} nothing writes",
    "With `--expect`, an optional field is spelt nearly like an output column.",
    "if they are one, give the column the field's name",
  ),
  "unportable-function": entry("warning", "{cause}", "A `function`'s module does not work alike in every kind of mapper."),
  "bad-project": entry("error", "{cause}", "The project file of `csvmap build` cannot be read, or has a mistake."),
  "test-failed": entry("error", "{cause}", "One of the mapping's `tests` does not give what it expects."),
  "todo-left": entry(
    "warning",
    "this is marked TODO",
    "A comment says `TODO`, as `csvmap init` writes where it has guessed.",
    "settle it, and delete the comment",
  ),
  "irregular-file": entry("warning", "{cause}", "A lookup file or sample is odd in a way that a run would warn of."),
  detected: entry("note", "{cause}", "The encoding, delimiter or header line of a lookup file or sample was detected."),
};

export type DiagnosticCode = keyof typeof CATALOGUE;

type Placeholders<Text> = Text extends `${string}{${infer Name}}${infer Rest}` ? Name | Placeholders<Rest> : never;
export type Details<Code extends DiagnosticCode> = Record<Placeholders<(typeof CATALOGUE)[Code]["message"]>, string | number>;
