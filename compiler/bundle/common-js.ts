const EXPORTS = /\nexport \{\n([\w\s,]+)\n\};\n$/;

/**
 * Turns a bundled ES module that imports nothing into CommonJS, without the helpers that esbuild would add.
 * The block lets a minifier shorten names that it would else take for globals.
 */
export function toCommonJs(code: string): string {
  const members = EXPORTS.exec(code)![1]!.replace(/(\w+) as (\w+)/g, "$2: $1");
  return `"use strict";\n{\n${code.replace(EXPORTS, `\nmodule.exports = {\n${members}\n};\n`)}}\n`;
}
