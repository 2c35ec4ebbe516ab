import { resolve } from "node:path";
import { show } from "../../runtime/base/show.js";
import { helpers, join, js, key } from "../code/code.js";
import { fromText, heap, textOf, toText } from "../code/symbols.js";
import { defineTransformer } from "../language/transformer.js";

const { callFunction } = helpers("values/user-function", "callFunction");

export const userFunction = defineTransformer("function", {
  description:
    "Calls your own `(value: string, row: { …cols }) => string | undefined`, from a TypeScript or JavaScript file that is type-checked and bundled into the mapper. " +
    "An absent value arrives as empty text, `undefined` is absent, and a throw is a row error. " +
    "It is called at most once for a row, and for a row that is filtered out only if a row key or a `fillDown` depends on it. A mapping from a URL may not use it.",
  examples: [
    {
      yaml: "{ type: function, module: ./label.ts, export: label, cols: [unit] }",
      files: { "label.ts": 'export const label = (value: string, row: { unit: string }) => value + " " + row.unit;\n' },
      columns: { unit: ["kg"] },
      rows: [["12", "12 kg"]],
    },
  ],
  effect: "function",
  canFail: true,
  analyse({ module, export: name, cols = [] }, scope) {
    const { files, functions } = scope.context;
    const { folder, isRemote } = files.fileAt(scope.at("module"));
    const given = resolve(folder, module);
    // TypeScript's imports name a .ts file by .js, or by no ending.
    const path = isRemote
      ? undefined
      : [given, given.replace(/\.([cm]?)js$/, ".$1ts"), `${given}.ts`, `${given}.js`].find(
          (candidate) => /\.[cm]?[jt]sx?$/.test(candidate) && files.exists(candidate),
        );
    if (isRemote) scope.report("not-from-url", scope.at("type"), { what: "function" });
    else if (path === undefined)
      scope.report("bad-function", scope.at("module"), {
        cause: `there is no TypeScript or JavaScript file ${show(module)} beside the mapping`,
      });
    const columns = [...new Set(cols)];
    const index = path === undefined ? -1 : functions.push({ path, export: name, columns, span: scope.at("export") }) - 1;
    const reads = scope.readAll(cols);
    return { data: { index, name, columns }, args: columns.map((column) => reads[cols.indexOf(column)]!) };
  },
  express({ data: { index, name, columns }, args, place }, value, out) {
    const row = join(
      columns.map((column, position) => js`${key(column)}: ${textOf(out.express(args[position]!, value))}`),
      ", ",
    );
    const call = js`${callFunction}(${name}, ${out.userFunction(index)}, ${toText}(${heap}, ${value}), { ${row} }, ${out.place(place)})`;
    return js`${fromText}(${heap}, ${call}, ${out.place(place)})`;
  },
});
