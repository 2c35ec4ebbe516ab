import { encode, startsWith } from "../bytes.js";
import { builtin } from "./builtins.js";

/** A mapper's code, as a thread can start it. */
export type Script = { readonly path: string } | { readonly source: string };

/** A compiled mapper's last line. Bundlers drop it or move it, which is how a mapper knows that it was taken in. */
export const TRAILER = "// End of a standalone csvmap mapper.";

/** The mapper's real path, if the file that holds this code is still the mapper alone. `location` is a path or a file URL. */
export function standalonePath(location: string | undefined): string | undefined {
  const fs = builtin("fs");
  let descriptor: number | undefined;
  try {
    const path = fs.realpathSync(location!.startsWith("file:") ? builtin("url").fileURLToPath(location!) : location!);
    const trailer = encode(TRAILER);
    // There is room for a line end of any kind.
    const tail = new Uint8Array(trailer.length + 2);
    descriptor = fs.openSync(path, "r");
    fs.readSync(descriptor, tail, 0, tail.length, fs.fstatSync(descriptor).size - tail.length);
    return [0, 1, 2].some((at) => startsWith(tail, at, trailer)) ? path : undefined;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
