// The files behind `csvmap/vite` and its kin.

/** These say only what a bundler needs to see, so that they import none. */
const PLUGIN_TYPES = {
  vite: "{ name: string }",
  rollup: "{ name: string }",
  webpack: "{ apply(compiler: unknown): void }",
  esbuild: "{ name: string; setup(build: unknown): void }",
};

/** Each file's text by its name in `dist`. `options` is the declaration of `PluginOptions`. */
export function pluginEntries(options: string): [name: string, text: string][] {
  return Object.entries(PLUGIN_TYPES).flatMap(([name, type]) => {
    const types = `${options.replace("export ", "")}
/** Makes each imported \`*.csvmap.yaml\` the module of its mapper. */
declare function csvmap(options?: PluginOptions): ${type};\n`;
    return [
      [`${name}.js`, `export { default } from "./${name}.cjs";\n`],
      [
        `${name}.cjs`,
        `"use strict";\nmodule.exports = require("./plugin.cjs").${name};\nmodule.exports.default = module.exports;\n`,
      ],
      [`${name}.d.ts`, `${types}export default csvmap;\n`],
      [`${name}.d.cts`, `${types}export = csvmap;\n`],
    ];
  });
}
