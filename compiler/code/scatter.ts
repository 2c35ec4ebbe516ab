// Choices that are made by a name, and not by a count, stay as they are when the mapping gains or loses a column.

/** A number that depends only on the text, and differs widely for texts that are alike. */
export function scatter(text: string): number {
  let bits = 1;
  for (let at = 0; at < text.length; at++) {
    bits = Math.imul(bits ^ text.charCodeAt(at), 0x9e3779b1);
    bits ^= bits >>> 15;
  }
  return bits >>> 0;
}

/** Cuts a list into runs that fit. A new item joins a run, and seldom moves a cut. */
export function cutByNames<Item extends { readonly name: string }>(
  items: readonly Item[],
  fits: (run: readonly Item[]) => boolean,
): (readonly Item[])[] {
  if (items.length <= 1 || fits(items)) return [items];
  const lots = items.map(({ name }) => scatter(name));
  // Among equal names the middle one is taken.
  let cut = items.length >> 1;
  for (let at = 1; at < items.length; at++) if (lots[at]! < lots[cut]!) cut = at;
  return [...cutByNames(items.slice(0, cut), fits), ...cutByNames(items.slice(cut), fits)];
}
