import { createRequire } from "node:module";
import { compileFunction } from "node:vm";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { bundle, bundlePaths } from "../../compiler/bundle/esbuild.js";
import { helpers, js } from "../../compiler/code/code.js";
import { emitBare } from "../../compiler/emit/imports.js";
import { checkMapping } from "../../compiler/front-end.js";
import { inChunks } from "./project.js";

const { toMappedStream } = helpers("api/streams", "toMappedStream");
const { toMappedRows } = helpers("api/rows", "toMappedRows");
const { toCheckedRows } = helpers("api/check-rows", "toCheckedRows");
const { Batch } = helpers("batch/batch", "Batch");
const { nodeHost } = helpers("node/system/host", "nodeHost");

/** Gives a mapping's `mapStream`, or nothing if it has an error. It is far quicker than `build`, which checks types. It has `mapRows`, `checkRows`, and a `Batch` to spy on. */
export async function compileInMemory(mapping) {
  const { plan, files } = await checkMapping("m.yaml", { text: JSON.stringify(mapping) });
  if (!plan) return undefined;
  const ending = js`export const mapStream = (source, options) => ${toMappedStream}({ program, host: ${nodeHost} }, source, options);
    mapStream.mapRows = (source, options) => ${toMappedRows}({ program, host: ${nodeHost} }, source, options);
    mapStream.checkRows = (source, options) => ${toCheckedRows}({ program, host: ${nodeHost} }, source, options);
    mapStream.Batch = ${Batch};`;
  const source = emitBare(plan, bundlePaths(files), ending);
  const bundled = await bundle({ source, format: "cjs", platform: "node", isInMemory: true, files });
  const module = { exports: {} };
  compileFunction(bundled, ["module", "require"])(module, createRequire(import.meta.url));
  return module.exports.mapStream;
}

/** Runs a mapper on rows of cells, and gives the outcome in the form that the interpreter does. */
export async function mapTable(mapStream, table, { collectsRejects = false, disableAsserts = false, chunkSize = 1 << 20 } = {}) {
  const rejected = [];
  let progress;
  const options = {
    disableAsserts,
    onReject: collectsRejects ? ({ line, code }) => rejected.push({ line, code }) : undefined,
    onProgress: (latest) => (progress = latest),
  };
  try {
    const text = await new Response(mapStream(inChunks(Buffer.from(stringify(table)), chunkSize), options)).text();
    const [columns, ...written] = parse(text);
    const { bytes: _, totalBytes: __, ...counts } = progress;
    return { columns, written, rejected, counts };
  } catch (error) {
    if (error.line === undefined) throw error;
    return { error: { line: error.line, code: error.code } };
  }
}

/** Runs a mapper on rows of cells, and gives the output as text. The lines of the rejected rows are in ascending order. */
export async function mapToText(mapStream, table, { collectsRejects, chunkSize, group }) {
  const rejected = [];
  let progress;
  const options = {
    group,
    onReject: collectsRejects ? ({ line }) => rejected.push(line) : undefined,
    onProgress: (latest) => (progress = latest),
  };
  try {
    const text = await new Response(mapStream(inChunks(Buffer.from(stringify(table)), chunkSize), options)).text();
    const { bytes: _, totalBytes: __, ...counts } = progress;
    return { text, rejected: rejected.sort((a, b) => a - b), counts: { expanded: 0, ...counts } };
  } catch (error) {
    if (error.line === undefined) throw error;
    return { error };
  }
}
