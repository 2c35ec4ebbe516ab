// node upload-server.mjs [PORT]
// Maps a CSV file that is sent as a request's body, and answers with its rows and its rejects.
import { createServer } from "node:http";
import { finished } from "node:stream";
import { mapRows } from "./mappers/shop.mjs";

const [port = 8080] = process.argv.slice(2);
const MOST_ROWS = 100_000;

const server = createServer(async (request, response) => {
  function answer(status, body) {
    const text = JSON.stringify(body);
    response.writeHead(status, { "content-type": "application/json", "content-length": Buffer.byteLength(text) }).write(text);
    // Ending may close the connection, and a client that is still sending would lose the answer. The mapper discards the rest.
    finished(request, () => response.end());
  }
  const [rows, rejected] = [[], []];
  const onReject = ({ line, code, message }) => rejected.push({ line, code, message });

  try {
    for await (const row of mapRows(request, { onReject, maxRejects: 100, input: { maxRecordSize: "64 KiB" } })) {
      if (rows.push(row) > MOST_ROWS) return answer(413, { message: `send at most ${MOST_ROWS} rows` });
    }
    return answer(200, { rows, rejected });
  } catch ({ code, message }) {
    return answer(422, { code, message });
  }
});
server.listen(port, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}`));
