// What people bring from spreadsheets, SQL and other languages, and what to write instead.

import { hintsByName } from "../load/lookalikes.js";
import type { Lexeme } from "./tokens.js";

export const functionMeant = hintsByName({
  "iif ifs case switch choose decode": "write if(condition, a, b)",
  left: "write substring(x, 0, length)",
  right: "write substring(x, -length)",
  "mid substr slice": "write substring(x, start, length), which counts from 0",
  "concat concatenate": 'join with &, as in a & " " & b',
  "textjoin concatws": "write join(separator, a, b)",
  "isblank isempty isnull": "write blank(x)",
  "ifnull nvl ifna default": "write coalesce(a, b)",
  iferror: "for a table's miss or a blank, write coalesce(a, b); to avoid another error, test for it with if",
  "len charlength": "write length(x)",
  "proper initcap capitalize": "write titleCase(x)",
  "ucase uppercase toUpperCase": "write upper(x)",
  "lcase lowercase toLowerCase": "write lower(x)",
  "ltrim rtrim strip": "write trim(x)",
  substitute: "write replace(x, find, with)",
  "regexreplace regexpreplace": "write regexp(x, find, with)",
  "regexmatch regextest regexplike like": "write matches(x, pattern)",
  "splitpart textbefore textafter": "write split(x, separator, index)",
  "find search instr includes": "write contains(x, part)",
  "lpad padStart padLeft zfill": 'write pad(x, size, "0")',
  "rpad padRight": "write padEnd(x, size)",
  "value numbervalue toNumber cast": "write number(x) or text(x)",
  "int trunc rounddown": "write floor(x), which rounds towards minus infinity",
  "ceiling roundup": "write ceil(x), which rounds towards plus infinity",
  "toFixed format": "write fixed(x, 2) for a number, or formatDate(d, pattern)",
  least: "write min(a, b)",
  greatest: "write max(a, b)",
  "pow power sqrt": "there are no powers; multiply instead",
  "vlookup xlookup lookup": "list the table under tables, and write TABLE[key].column",
  "today now currentdate getdate": "nothing reads the clock, so pass the date as a parameter",
  "datevalue toDate strptime parseDate": "write date(x, pattern)",
  "year month day strftime toChar": 'write formatDate(d, "yyyy"), or with another pattern',
  "datedif datediff": "write days(from, to)",
  "edate dateadd": "write addDays(d, n) or addMonths(d, n)",
  "eomonth datetrunc": "write startOf(d, \"month\"); the day before the next month's start is a month's last",
  "and or": "write it between two conditions, in small letters, as in a > 0 and b > 0",
  not: "write not in small letters",
});

const SIGNS: Readonly<Record<string, string>> = {
  "%": "for a remainder, write mod(a, b); for 19%, write 0.19",
  "^": "there are no powers; multiply instead",
  "&&": "write and",
  "||": "write or between conditions, and & between texts",
  "!": "write not",
  "?": "write if(condition, a, b)",
  ";": "a comma stands between arguments",
  "[": "a list goes in ( ), and a name with spaces in braces",
  $: "a column is just its name, or {its name} in braces",
};

const WORDS = hintsByName({
  "and or not in": "write it in small letters",
  is: "write blank(x), or not blank(x)",
  like: "write contains(x, part), or matches(x, pattern)",
  between: "write x >= low and x <= high",
  "when then else": "write if(condition, a, b)",
  mod: "write mod(a, b)",
});

/** For a lexeme that has no place where it stands. */
export function signMeant(before: Lexeme | undefined, { kind, text }: Lexeme): string | undefined {
  if (kind === "end") return undefined;
  if (before?.kind === "number" && text === ",") return "a number in a formula has a point, as in 1.19";
  if (before?.text === "*" && text === "*") return SIGNS["^"];
  if (kind === "word" && /^(and|or|not|in)$/.test(text))
    return `${text} stands between values; a column of that name needs braces, as in {${text}}`;
  if (/^[\u2018\u2019\u201c-\u201e]$/.test(text)) return 'write text in straight quotes, as in "text"';
  const known = kind === "word" ? WORDS(text) : kind === "sign" ? SIGNS[text] : undefined;
  if (known || (kind === "sign" && "(),]".includes(text))) return known;
  if (before?.kind === "text" || kind === "text") return "join text with &";
  return before?.kind === "word" || before?.kind === "number"
    ? "put a name with spaces or signs in braces, as in {Net price}"
    : undefined;
}
