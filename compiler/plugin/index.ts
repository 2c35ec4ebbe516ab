import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import {
  createUnplugin,
  createVitePlugin,
  type UnpluginBuildContext,
  type UnpluginContext,
  type UnpluginMessage,
  type UnpluginOptions,
} from "unplugin";
import type { ResolvedConfig } from "vite";
import { formatDiagnostic } from "../diagnostics/format.js";
import type { Platform } from "../emit/api.js";
import type { Diagnostic } from "../public-types.js";
import { DevServerWatch } from "./dev-server.js";
import type { PluginOptions } from "./options.js";

type LoadContext = UnpluginBuildContext & UnpluginContext;

/** What a bundler does in its own way. */
interface Bundler {
  readonly platform: Platform;
  watch(files: readonly string[], hasFailed: boolean): void;
}

const NAME = "csvmap";
/** An import with a query, such as `?raw`, is left to the bundler. */
const MAPPING_FILE = /\.csvmap\.ya?ml$/;

/** The text has every place, as most bundlers stop at the first error, and webpack shows nothing but the text. */
function messageOf(diagnostics: readonly Diagnostic[]): UnpluginMessage {
  const texts = diagnostics.map((some) => formatDiagnostic({ ...some, file: shortPath(some.file) }, (_style, text) => text));
  const { file, line, column } = diagnostics[0]!;
  return { message: texts.join("").trimEnd(), id: file, loc: { file, line, column: column - 1 } };
}

function shortPath(file: string): string {
  return existsSync(file) ? relative(".", file) : file;
}

async function loadMapping(context: LoadContext, mapping: string, options: PluginOptions, bundler: Bundler): Promise<string> {
  const { mapperModule } = await import("./mapper-module.js");
  const { code, diagnostics, watchFiles, declarationTrouble } = await mapperModule(mapping, options, bundler.platform);
  bundler.watch(watchFiles, code === undefined);
  const fails = ({ severity }: Diagnostic): boolean => severity === "error" || (severity === "warning" && options.strict === true);
  for (const some of diagnostics) if (some.severity === "warning" && !fails(some)) context.warn(messageOf([some]));
  if (declarationTrouble) context.warn(declarationTrouble);
  if (code !== undefined) return code;
  const failure = messageOf(diagnostics.filter(fails));
  context.error(failure);
  // esbuild and webpack go on after an error, and webpack may even write the bundle.
  return `throw new Error(${JSON.stringify(failure.message)});`;
}

function bundlerOf(context: LoadContext): Bundler {
  const native = context.getNativeBuildContext?.();
  if (native?.framework === "webpack") {
    const loader = native.loaderContext!;
    return {
      platform: native.compiler.options.externalsPresets.node ? "node" : "web",
      watch(files) {
        for (const path of files) existsSync(path) ? loader.addDependency(path) : loader.addMissingDependency(path);
      },
    };
  }
  return {
    platform: native?.framework === "esbuild" && native.build.initialOptions.platform === "node" ? "node" : "web",
    watch(files) {
      for (const path of files) context.addWatchFile(path);
    },
  };
}

function plugin(options: PluginOptions = {}): UnpluginOptions {
  return {
    name: NAME,
    load: {
      filter: { id: MAPPING_FILE },
      handler(id) {
        return loadMapping(this, id, options, bundlerOf(this));
      },
    },
    esbuild: { onLoadFilter: MAPPING_FILE },
  };
}

const hasPlugin = ({ plugins }: ResolvedConfig, prefix: string): boolean => plugins.some(({ name }) => name.startsWith(prefix));
const isVitest = (config: ResolvedConfig): boolean => hasPlugin(config, "vitest");
/** Vitest runs on Node even the tests that have a DOM, which Vite takes for a client's code. */
const testsOnNode = (config: ResolvedConfig): boolean => isVitest(config) && !hasPlugin(config, "vitest:browser");

function vitePlugin(options: PluginOptions = {}): UnpluginOptions {
  let config: ResolvedConfig;
  let serverWatch: DevServerWatch | undefined;
  return {
    name: NAME,
    vite: {
      configResolved(resolved) {
        config = resolved;
      },
      configureServer(server) {
        serverWatch = new DevServerWatch(server);
      },
      load: {
        filter: { id: MAPPING_FILE },
        handler(id, request) {
          // Vite heeds the filter from version 6.3 on.
          if (!MAPPING_FILE.test(id)) return undefined;
          const context = this as unknown as LoadContext;
          const isNode = request?.ssr ? config.ssr.target !== "webworker" : testsOnNode(config);
          const watch: Bundler["watch"] = (files, hasFailed) => {
            serverWatch?.follow(id, files, hasFailed);
            // Vitest's projects have no watchers of their own, and find the tests to run again by their imports.
            const imported = isVitest(config) ? files.filter((path) => path !== resolve(id) && existsSync(path)) : [];
            for (const path of serverWatch ? imported : files) context.addWatchFile(path);
          };
          return loadMapping(context, id, options, { platform: isNode ? "node" : "web", watch });
        },
      },
    },
  };
}

// unplugin stays at version 2: version 3 is only an ES module, which a CommonJS config cannot load under Plug'n'Play.
export const { rollup, webpack, esbuild } = createUnplugin(plugin);
export const vite = createVitePlugin(vitePlugin);
