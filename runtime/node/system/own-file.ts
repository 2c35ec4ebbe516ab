import { decode } from "../../base/bytes.js";
import { builtin, fs, NO_SUCH_PATH, unless } from "./builtins.js";

/** A mapper's code, as a thread can start it: its path, or its source. */
export type Script = string | { readonly source: string };

/** A compiled mapper's last line. Bundlers drop it or move it, which is how a mapper knows that it was taken in. */
export const TRAILER = "// End of a standalone csvmap mapper.";

/** The mapper's real path, if the file that holds this code is still the mapper alone. `location` is a path or a file URL. */
export const standalonePath = (location: string | undefined): string | undefined =>
  unless(NO_SUCH_PATH, () => {
    if (location === undefined) return undefined;
    const path = fs.realpathSync(location.startsWith("file:") ? builtin("url").fileURLToPath(location) : location);
    // There is room for a line end of any kind.
    const tail = new Uint8Array(TRAILER.length + 2);
    const descriptor = fs.openSync(path, "r");
    fs.readSync(descriptor, tail, 0, tail.length, Math.max(0, fs.fstatSync(descriptor).size - tail.length));
    fs.closeSync(descriptor);
    return decode(tail).includes(TRAILER) ? path : undefined;
  });
