// A value is a string, or undefined if it is absent.

export const isBlank = (value) => (value ?? "").trim() === "";

class RowError {
  constructor(readonly code) {}
}

export function fail(code): never {
  throw new RowError(code);
}

/** Gives what `work` gives, or else what `recover` makes of its row error's code. */
export function attempt(work, recover) {
  try {
    return work();
  } catch (error) {
    if (error instanceof RowError) return recover(error.code);
    throw error;
  }
}

export function remembered(map, key, work) {
  if (!map.has(key)) map.set(key, work());
  return map.get(key);
}
