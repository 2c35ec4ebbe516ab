/** Literal text, a group by number (0 is the whole match), or what is before or after the match. */
export type TemplatePart = { readonly text: string } | { readonly group: number } | { readonly side: "before" | "after" };

export interface Template {
  readonly parts: readonly TemplatePart[];
  /** References that look meant for a group, but have none. */
  readonly strays: readonly string[];
}

/** Reads a replacement as `String.prototype.replace` does. */
export function parseTemplate(replacement: string, groups: readonly (string | null)[]): Template {
  const parts: TemplatePart[] = [];
  const strays: string[] = [];
  const hasNames = groups.some((name) => name !== null);
  const addText = (text: string): void => {
    const last = parts.at(-1);
    if (last && "text" in last) parts[parts.length - 1] = { text: last.text + text };
    else if (text !== "") parts.push({ text });
  };
  const isGroup = (digits: string): boolean => Number(digits) >= 1 && Number(digits) <= groups.length;

  const tokens = new RegExp(`\\$(?:([$&\`'])|(\\d\\d?)|<${hasNames ? "([^>]*)>" : "(?=(\\w+)>)"})|.[^$]*`, "gs");
  for (const [token, sign, digits, name] of replacement.matchAll(tokens)) {
    if (sign === "$") addText("$");
    else if (sign) parts.push(sign === "&" ? { group: 0 } : { side: sign === "`" ? "before" : "after" });
    else if (digits && (isGroup(digits) || isGroup(digits[0]!))) {
      parts.push({ group: Number(isGroup(digits) ? digits : digits[0]) });
      addText(isGroup(digits) ? "" : digits.slice(1));
    } else if (name !== undefined && groups.includes(name)) parts.push({ group: groups.indexOf(name) + 1 });
    else {
      if (digits || name !== undefined) strays.push(digits ? token : `$<${name}>`);
      if (name === undefined || !hasNames) addText(token);
    }
  }
  return { parts, strays };
}
