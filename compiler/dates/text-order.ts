/** Whether the dates that a pattern writes are in the order of time when they are sorted as text. */
export function sortsAsText(pattern: string): boolean {
  const fields = pattern.replace(/'[^']*'/g, "").match(/([A-Za-z])\1*/g) ?? [];
  return "yyyy MM dd HH mm ss ".startsWith(`${fields.join(" ").replace("uuuu", "yyyy")} `);
}
