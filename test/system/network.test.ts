import { createServer } from "node:http";
import { join } from "node:path";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { copy, folderWith, from, mappingText, ROOT, use } from "../support/project.js";

const lookupIn = (file) => mappingText([from("a", "z", use("lookup", { file, keyCol: 0, valueCol: 1 }))]);
const folder = folderWith({ "in.csv": "a\nx\n", "local.csv": "x,local\n", "copy.yaml": mappingText([copy()]), "out.csv": "old\n" });
let conflicts = 0;
let origin;
let elsewhere;

const TABLE = `a\n${Array.from({ length: 5000 }, (_, row) => `${row}\n`).join("")}`;
const PACKERS = { gzip: gzipSync, deflate: deflateSync, br: brotliCompressSync };
const packed = (coding, bytes) => (response) => response.writeHead(200, { "content-encoding": coding }).end(bytes);
const guarded = (answer) => (response, request) =>
  request.headers.authorization === `Basic ${btoa("me:50%")}` ? answer(response) : response.writeHead(401).end();

const rawRedirect = (location) => (response) =>
  response.socket.end(`HTTP/1.1 302 Found\r\nLocation: ${location}\r\nContent-Length: 0\r\n\r\n`);

const ROUTES = {
  "/to-raw": rawRedirect("/März 表😀.csv?q=à"),
  "/to-mixed": rawRedirect("/M%C3%A4rz%20表😀.csv?q=%C3%A0"),
  [encodeURI("/März 表😀.csv?q=à")]: (response) => response.end("a\nfound\n"),
  ...Object.fromEntries(
    Object.entries(PACKERS).flatMap(([coding, pack]) => [
      [`/${coding}`, packed(coding, pack(TABLE))],
      [`/cut-${coding}`, packed(coding, pack(TABLE).subarray(0, 2000))],
    ]),
  ),
  "/raw": packed("deflate", deflateRawSync(TABLE)),
  "/chunked": (response) => response.writeHead(200, { connection: "close" }).write("a\n1\n2", () => response.socket.end()),
  "/reset": (response) =>
    response.socket.write("HTTP/1.1 200 OK\r\n\r\na\n1\n2", () => setTimeout(() => response.socket.resetAndDestroy(), 300)),
  "/stalls": (response) => response.socket.write("HTTP/1.1 200 OK\r\n\r\na\n1\n2"),
  "/accepted": (response) => response.writeHead(202).end("a\n1\n"),
  "/partial": (response) => response.writeHead(206).end("a\n1\n"),
  "/loop": (response) => response.writeHead(302, { location: "/loop" }).end(),
  "/locked/moved.yaml": guarded((response) => response.writeHead(302, { location: `${origin}/locked/in/m.yaml` }).end()),
  "/locked/in/m.yaml": guarded((response) => response.end(lookupIn("table.csv"))),
  "/locked/in/table.csv": guarded((response) => response.end("x,behind a login\n")),
  "/locked/away.yaml": guarded((response) => response.writeHead(302, { location: `${elsewhere}/locked/in/m.yaml` }).end()),
  "/maps/table.csv": (response) => response.end("x,remote\n"),
  "/maps/m.yaml": (response) => response.end(lookupIn("table.csv")),
  "/maps/local.yaml": (response) => response.end(lookupIn(folder.at("local.csv"))),
  "/maps/code.yaml": (response) => response.end(mappingText([from("a", "z", use("function", { module: "f.ts", export: "f" }))])),
  "/moved.yaml": (response) => response.writeHead(302, { location: "/maps/m.yaml" }).end(),
  "/busy.csv": (response) => (conflicts-- > 0 ? response.writeHead(409).end() : response.end("x,at last\n")),
  "/slow.csv": (response) => response.write("x,"),
  "/cut.csv": (response) => response.writeHead(200, { "content-length": 1000 }).write("a\n1\n2\n", () => response.destroy()),
  "/private.csv": (response, { headers }) =>
    response.writeHead(headers.authorization === `Basic ${btoa("me:secret")}` ? 200 : 401).end("a\n1\n"),
};
const servers = [1, 2].map(() =>
  createServer((request, response) =>
    (ROUTES[request.url] ?? (() => response.writeHead(404).end("x,not found\n")))(response, request),
  ),
);

beforeAll(async () => {
  for (const server of servers) await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  [origin, elsewhere] = servers.map((server) => `http://127.0.0.1:${server.address().port}`);
});
afterAll(() => {
  for (const server of servers) {
    server.closeAllConnections();
    server.close();
  }
});

const old = (...args) => folder.node(join(ROOT, "dist/csv-mapper.cjs"), "--inCsv", "in.csv", ...args);
const failure = (cause) => ({ status: 1, out: "", err: expect.stringMatching(cause) });

test.each(["to-raw", "to-mixed"])("the UTF-8 of the redirect %s is encoded once", async (path) => {
  expect(await folder.csvmap("run", "copy.yaml", `${origin}/${path}`)).toMatchObject({ status: 0, out: "a\nfound\n" });
});

test("a fetched mapping finds its table beside where the redirects led", async () => {
  expect(await folder.csvmap("run", `${origin}/moved.yaml`, "in.csv")).toMatchObject({ status: 0, out: "z\nremote\n" });
});

test("a fetched mapping reads local files only under --compat, and never runs a function", async () => {
  expect(await folder.csvmap("run", `${origin}/maps/local.yaml`, "in.csv")).toMatchObject(failure(/not-from-url/));
  expect((await old("-m", `${origin}/maps/local.yaml`)).out).toBe("z\nlocal");
  expect(await old("-m", `${origin}/maps/code.yaml`)).toMatchObject(failure(/not-from-url/));
});

test.each([
  ["gone.csv", /m\.yaml:\d+:\d+.*HTTP 404/],
  ["slow.csv", /timed out after 500 ms/],
])("a table at %s is a mapping error", async (path, cause) => {
  folder.write("m.yaml", lookupIn(`${origin}/${path}`));
  expect(await folder.csvmap("run", "m.yaml", "in.csv", "--timeout", path === "slow.csv" ? "500" : "60000")).toMatchObject(
    failure(cause),
  );
});

test("HTTP 409 is tried again, as often as allowed", async () => {
  folder.write("m.yaml", lookupIn(`${origin}/busy.csv`));
  conflicts = 2;
  expect((await old("-m", "m.yaml", "--attemptsOnConflict", "3")).out).toBe("z\nat last");
  conflicts = 2;
  expect(await old("-m", "m.yaml", "--attemptsOnConflict", "2")).toMatchObject(failure(/409, after 2 tries/));
});

test("an input that is cut short leaves the earlier output", async () => {
  expect(await folder.csvmap("run", "copy.yaml", `${origin}/cut.csv`, "-o", "out.csv")).toMatchObject(
    failure(/cut\.csv: the download was cut short/),
  );
  expect(folder.read("out.csv")).toBe("old\n");
});

test("a URL's password is sent, and never printed", async () => {
  const at = (password) => `${origin.replace("//", `//me:${password}@`)}/private.csv`;
  expect((await folder.csvmap("run", "copy.yaml", at("secret"))).out).toBe("a\n1\n");
  expect((await folder.csvmap("run", "copy.yaml", at("wrong"))).err).toBe(
    `error[download-failed]: ${origin}/private.csv: the server answered with HTTP 401\n`,
  );
});

test.each(["gzip", "deflate", "raw", "br"])("a response packed as %s is unpacked", async (path) => {
  expect((await folder.csvmap("run", "copy.yaml", `${origin}/${path}`)).out).toBe(TABLE);
});

test.each(["cut-gzip", "cut-deflate", "cut-br", "chunked", "reset", "stalls", "accepted", "partial", "loop"])(
  "the response %s never replaces the output",
  async (path) => {
    const timeout = path === "stalls" ? "500" : "60000";
    const result = await folder.csvmap("run", "copy.yaml", `${origin}/${path}`, "-o", "out.csv", "--timeout", timeout);
    expect([result, folder.read("out.csv")]).toMatchObject([failure(/^error\[download-failed\]/), "old\n"]);
  },
);

test("a login follows redirects to a mapping's tables, but never to another origin", async () => {
  const at = (name) => `${origin.replace("//", "//me:50%@")}/locked/${name}.yaml`;
  expect((await folder.csvmap("run", at("moved"), "in.csv")).out).toBe("z\nbehind a login\n");
  expect(await folder.csvmap("run", at("away"), "in.csv")).toMatchObject(failure(/HTTP 401/));
});

test.each([
  "me:se/cret@HOST/a.csv",
  "me:se#cret@HOST/a.csv",
  "me:se?cret@HOST/a.csv",
  "me:%cret@HOST/a.csv",
  "HOST/a.csv?key=cret",
  "HOST/a?u=a@b&key=cret",
])("no message about %s shows its secret", async (rest) => {
  const url = `http://${rest.replace("HOST", origin.slice("http://".length))}`;
  folder.write("m.yaml", lookupIn(url));
  const asInput = await folder.csvmap("run", "copy.yaml", url);
  const asTable = await folder.csvmap("check", "m.yaml", "--json");
  expect([asInput.status, asTable.status]).toEqual([1, 1]);
  expect(asInput.err + asTable.out).not.toContain("cret");
});
