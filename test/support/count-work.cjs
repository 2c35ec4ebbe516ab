// node count-work.cjs MAPPER OPTIONS FILE...: prints how much work mapping each file takes, in small chunks and without WebAssembly.
// Work is each run of a block of the mapper's code, and each element that it has a built-in go through.
const { readFileSync } = require("node:fs");
const { Session } = require("node:inspector");
const { resolve } = require("node:path");

const CHUNK_BYTES = 4096;
let elements = 0;

function charge(owner, names, sizeOf) {
  for (const name of names) {
    const original = owner[name];
    owner[name] = function (...given) {
      const result = original.apply(this, given);
      elements += sizeOf(this, given, result);
      return result;
    };
  }
}

const searched = (list, _given, result) => (result === -1 || result === false || result === true ? list.length : result);
charge(Array.prototype, ["slice", "concat", "flat"], (_list, _given, result) => result.length);
charge(Array.prototype, ["shift", "unshift", "splice", "join"], (list) => list.length);
charge(Array.prototype, ["includes", "indexOf"], searched);
charge(RegExp.prototype, ["exec"], (pattern, [text], match) => (pattern.global && match ? match[0].length : String(text).length));
charge(TextDecoder.prototype, ["decode"], (_decoder, _given, text) => text.length);

const session = new Session();
session.connect();
session.post("Profiler.enable");
session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
globalThis.WebAssembly = undefined;
const [mapperPath, options, ...files] = process.argv.slice(2);
const mapper = require(resolve(mapperPath));

function takeWork() {
  let work = elements;
  elements = 0;
  session.post("Profiler.takePreciseCoverage", (_error, { result }) => {
    for (const { url, functions } of result)
      if (url.endsWith(mapperPath)) for (const { ranges } of functions) for (const { count } of ranges) work += count;
  });
  return work;
}

async function* chunksOf(bytes) {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

(async () => {
  const results = [];
  for (const file of files) {
    takeWork();
    const stream = mapper.mapStream(chunksOf(readFileSync(file)), { ...JSON.parse(options), onReject() {} });
    const code = await stream.pipeTo(new WritableStream()).then(
      () => "ok",
      (error) => error.code,
    );
    results.push({ code, work: takeWork() });
  }
  console.log(JSON.stringify(results));
})();
