// node download-server.mjs DATABASE [PORT]
// Streams a cursor over the table `articles`, which has the supplier's columns, to a CSV download.
import { createServer } from "node:http";
import { pipeline } from "node:stream/promises";
import Database from "better-sqlite3";
import { mapStream } from "./mappers/shop.mjs";

const [path, port = 8080] = process.argv.slice(2);
const database = new Database(path, { readonly: true });

const server = createServer(async (_request, response) => {
  let cursor;
  try {
    // Integers come as BigInts, because a number would round those of more than 15 digits.
    cursor = database.prepare("select * from articles order by Product").safeIntegers().iterate();
    response.writeHead(200, {
      "content-type": "text/csv; charset=utf-8",
      "content-disposition": 'attachment; filename="shop.csv"',
    });
    // A slow client slows the cursor. A bad row breaks the download off, so it cannot pass for a whole one.
    await pipeline(mapStream(cursor, { output: { excel: true } }), response);
  } catch (error) {
    console.error(error.message);
    if (!response.headersSent) response.writeHead(500, { "content-type": "text/plain" }).end("The articles cannot be read.\n");
  } finally {
    cursor?.return();
  }
});
server.listen(port, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}`));
