import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { ts } from "ts-morph";
import { isStrictByDefault } from "./own-typescript.js";

export interface Tsconfig extends ts.ParsedCommandLine {
  readonly path: string;
  /** It says so, or else the project's own TypeScript does. */
  readonly isStrict: boolean;
}

/** A base is not found, cannot be read, holds no object, leads in a circle, or has an empty name. */
const BASE_ERRORS = new Set([6053, 5083, 5092, 18000, 18051]);
const isSyntaxError = ({ code }: ts.Diagnostic): boolean => code < 2000;

/** Why options that the config inherits are missing. Other errors may only mean that the project's TypeScript is another than ours. */
export function unreadBase({ errors, path }: Tsconfig): string | undefined {
  const error = errors.find((some) => BASE_ERRORS.has(some.code) || (isSyntaxError(some) && some.file?.fileName !== path));
  if (!error) return undefined;
  const { file, start = 0, messageText } = error;
  const place = file ? `${relative(".", file.fileName)}:${file.getLineAndCharacterOfPosition(start).line + 1}: ` : "";
  return place + ts.flattenDiagnosticMessageText(messageText, " ");
}

/** Reads each of a user's tsconfig files once, and knows which of them covers a source file. */
export class Tsconfigs {
  private readonly parsed = new Map<string, Tsconfig | undefined>();

  /** As an editor finds it: the nearest that lists the file, itself or through its references. If none does, the nearest. */
  covering(file: string): Tsconfig | undefined {
    const families: Tsconfig[][] = [];
    for (let folder = dirname(file), below = ""; folder !== below; below = folder, folder = dirname(folder)) {
      for (const name of ["tsconfig.json", "jsconfig.json"]) {
        const family = this.withReferences(join(folder, name));
        const listing = family.find(({ fileNames }) => fileNames.some((listed) => resolve(listed) === resolve(file)));
        if (listing) return listing;
        families.push(family);
      }
    }
    const nearestFamily = families.find(({ length }) => length > 0) ?? [];
    // One that only refers to others has no options that count.
    return nearestFamily.find(({ fileNames, projectReferences }) => fileNames.length > 0 || !projectReferences) ?? nearestFamily[0];
  }

  withReferences(path: string): Tsconfig[] {
    const paths = new Set([path]);
    for (const each of paths)
      for (const reference of this.read(each)?.projectReferences ?? []) paths.add(ts.resolveProjectReferencePath(reference));
    return [...paths].flatMap((each) => this.read(each) ?? []);
  }

  private read(path: string): Tsconfig | undefined {
    if (!this.parsed.has(path)) {
      const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
      const config = existsSync(path) ? ts.getParsedCommandLineOfConfigFile(path, undefined, host) : undefined;
      this.parsed.set(path, config && { ...config, path, isStrict: config.options.strict ?? isStrictByDefault(dirname(path)) });
    }
    return this.parsed.get(path);
  }
}
