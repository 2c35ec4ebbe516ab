import { normalize, resolve, sep } from "node:path";
import type { ViteDevServer } from "vite";

/**
 * Tells Vite's server that a mapping has changed whenever one of its files does.
 * `addWatchFile` would not do: the server takes such a file for an import, which must exist, and forgets it if the load fails.
 */
export class DevServerWatch {
  private readonly server: ViteDevServer;
  private readonly mappings = new Map<string, { readonly files: readonly string[]; readonly hasFailed: boolean }>();

  constructor(server: ViteDevServer) {
    this.server = server;
    server.watcher.on("all", (_event, path) => this.passOn(resolve(path)));
  }

  follow(mapping: string, files: readonly string[], hasFailed: boolean): void {
    const { watcher, config } = this.server;
    this.mappings.set(normalize(mapping), { files, hasFailed });
    for (const path of files) if (!path.startsWith(resolve(config.root) + sep)) watcher.add(path);
  }

  private passOn(changed: string): void {
    for (const [mapping, { files, hasFailed }] of this.mappings) {
      if (!files.includes(changed)) continue;
      if (changed !== mapping) this.server.watcher.emit("change", mapping);
      // The server sends no update for a module that has never loaded.
      if (hasFailed) this.server.ws.send({ type: "full-reload" });
    }
  }
}
