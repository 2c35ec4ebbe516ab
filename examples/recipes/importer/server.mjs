// node importer/server.mjs DATABASE [PORT]
// An app with an importer. The browser sends the file and the user's choices, and the server checks it all again.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import Database from "better-sqlite3";
import { checkRows } from "../mappers/products.mjs";

const [path, port = 8080] = process.argv.slice(2);
const MOST_BYTES = 10 * 2 ** 20;
const FILES = new Map([
  ["/", ["text/html", "index.html"]],
  ["/app.mjs", ["text/javascript", "app.mjs"]],
  ["/products.mjs", ["text/javascript", "../mappers/products.mjs"]],
]);

const database = new Database(path);
database.exec(`
  create table if not exists customers (id integer primary key, vat text);
  create table if not exists products (customer integer, sku text, net real, gross real, state text, note text, primary key (customer, sku));
  insert or ignore into customers values (1, '19')`);
const insert = database.prepare("insert or replace into products values (?, @sku, @net, @gross, @state, @note)");
const insertAll = database.transaction((customer, rows) => {
  for (const row of rows) insert.run(customer, row);
});

/** Your app knows its customer from the login. */
const customerOf = (_request) => database.prepare("select id, vat from customers where id = 1").get();

async function importFile(request) {
  if (!(request.headers["content-length"] <= MOST_BYTES)) return [413, { message: "Send a file of at most 10 MiB." }];
  const form = await new Response(request, { headers: { "content-type": request.headers["content-type"] } }).formData();
  // Only these two come from the browser. Other options could turn checks off, and the parameters are not the user's to choose.
  const { aliases, corrections } = JSON.parse(form.get("choices"));
  const { id, vat } = customerOf(request);
  const rows = [];
  for await (const result of checkRows(form.get("file"), { params: { vat }, input: { aliases }, corrections })) {
    if (!result.ok) return [422, { message: `Line ${result.line}: ${result.issues[0].message}` }];
    rows.push(result.row);
  }
  insertAll(id, rows);
  return [200, { message: `Imported: ${rows.length}.` }];
}

async function answer(request) {
  if (request.url === "/params") return [200, { vat: customerOf(request).vat }];
  if (request.url !== "/import" || request.method !== "POST") return [404, { message: "Not found." }];
  return importFile(request).catch(({ message }) => [422, { message }]);
}

const server = createServer(async (request, response) => {
  const [type, name] = FILES.get(request.url) ?? [];
  if (name) return response.writeHead(200, { "content-type": type }).end(readFileSync(new URL(name, import.meta.url)));
  const [status, body] = await answer(request);
  return response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
});
server.listen(port, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}`));
