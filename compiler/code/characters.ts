const MARKS: Readonly<Record<string, string>> = {
  "\t": "TAB",
  "\n": "LINE_FEED",
  "\r": "CARRIAGE_RETURN",
  " ": "SPACE",
  "!": "EXCLAMATION_MARK",
  '"': "DOUBLE_QUOTE",
  "#": "HASH",
  $: "DOLLAR",
  "%": "PERCENT",
  "&": "AMPERSAND",
  "'": "APOSTROPHE",
  "(": "LEFT_PARENTHESIS",
  ")": "RIGHT_PARENTHESIS",
  "*": "ASTERISK",
  "+": "PLUS",
  ",": "COMMA",
  "-": "HYPHEN",
  ".": "DOT",
  "/": "SLASH",
  ":": "COLON",
  ";": "SEMICOLON",
  "<": "LESS_THAN",
  "=": "EQUALS",
  ">": "GREATER_THAN",
  "?": "QUESTION_MARK",
  "@": "AT_SIGN",
  "[": "LEFT_BRACKET",
  "\\": "BACKSLASH",
  "]": "RIGHT_BRACKET",
  "^": "CARET",
  _: "UNDERSCORE",
  "`": "BACKTICK",
  "{": "LEFT_BRACE",
  "|": "PIPE",
  "}": "RIGHT_BRACE",
  "~": "TILDE",
};

/** What generated code calls a byte of UTF-8, such as `COMMA` or `LOWER_P`. */
export function nameOfByte(byte: number): string {
  const character = String.fromCharCode(byte);
  if (/[a-z]/.test(character)) return `LOWER_${character.toUpperCase()}`;
  if (/[A-Z]/.test(character)) return `UPPER_${character}`;
  if (/\d/.test(character)) return `DIGIT_${character}`;
  return MARKS[character] ?? `BYTE_${byte.toString(16).toUpperCase().padStart(2, "0")}`;
}

/** Words for a text that has no letters or digits to be named by. */
export function wordsForMarks(text: string): string {
  return text === "" ? "empty" : [...text].map((mark) => MARKS[mark] ?? mark).join(" ");
}
