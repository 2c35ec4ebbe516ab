// Spellings from sed, PCRE and JavaScript's literals, which a pattern or a replacement here takes for plain text.

export interface Foreign {
  readonly what: string;
  readonly hint: string;
}

const ANCHORS: Readonly<Record<string, string>> = { A: "^", Z: "$", z: "$" };

/** `takesFlags` says whether there is a key for them beside the pattern. */
export function foreignSyntax(source: string, flags: string, takesFlags: boolean): Foreign[] {
  const found: Foreign[] = [];
  const [, inner, trailing] = /^\/(.+)\/([gimsu]{0,3})$/s.exec(source) ?? [];
  // Slashes around plain words are a path.
  if (inner !== undefined && (trailing || /^\^|\$$|^[^/]*(?:[+*?|[(]|\\[a-zA-Z])[^/]*$/.test(inner)))
    found.push({
      what: "each slash around the pattern",
      hint: `write ${inner}${trailing && takesFlags ? ` and flags: ${trailing}` : ""}, or \\/ for a slash that is meant`,
    });
  for (const [piece, property, anchor] of source.matchAll(/\\(?:([pPu]\{[\w=]+\})|([AZz])|.)|\[:[a-z]+:\]/gs)) {
    if (property && !/[uv]/.test(flags))
      found.push({ what: piece, hint: takesFlags ? `add flags: ${flags}u` : "list the characters in [brackets] instead" });
    else if (anchor) found.push({ what: piece, hint: `write ${ANCHORS[anchor]}` });
    else if (piece.startsWith("[:")) found.push({ what: piece, hint: "write a class such as [A-Za-z], \\d or \\s" });
  }
  return found;
}

export function foreignReferences(replacement: string, groupCount: number): Foreign[] {
  return [...replacement.matchAll(/\\(\d)|\$\{(\d)\}/g)].flatMap(([what, sed, braced]) => {
    const group = Number(sed ?? braced);
    return group >= 1 && group <= groupCount ? { what, hint: `write $${group}` } : [];
  });
}
