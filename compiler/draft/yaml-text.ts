// The little of YAML that a draft is made of. Users' text in it stays text.

/** Characters that YAML takes for line ends, or does not allow. */
const escapeUnsafe = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029\ufeff\ufffe\uffff]/gu, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);

export function scalar(text: string): string {
  const isPlain = /^\p{L}([\p{L}\p{N} _./-]*[\p{L}\p{N}_.])?$/u.test(text) && !/^(null|true|false)$/i.test(text);
  return isPlain ? text : escapeUnsafe(JSON.stringify(text));
}

/** Plain data on one line. */
export function flow(value: unknown): string {
  if (typeof value === "string") return scalar(value);
  if (Array.isArray(value)) return `[${value.map(flow).join(", ")}]`;
  if (typeof value !== "object" || value === null) return String(value);
  const members = Object.entries(value).map(([key, member]) => `${scalar(key)}: ${flow(member)}`);
  return members.length === 0 ? "{}" : `{ ${members.join(", ")} }`;
}

export function comment(text: string): string {
  return `# ${escapeUnsafe(text)}`;
}
