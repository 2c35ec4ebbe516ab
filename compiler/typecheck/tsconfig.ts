import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { ts } from "ts-morph";

export interface Tsconfig extends ts.ParsedCommandLine {
  readonly path: string;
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
      this.parsed.set(path, config && { ...config, path });
    }
    return this.parsed.get(path);
  }
}
