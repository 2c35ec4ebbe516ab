// node load-sqlite.mjs EXPORT.csv DATABASE
// Loads typed rows in one transaction, so a bad row leaves the table as it was.
import { createReadStream } from "node:fs";
import Database from "better-sqlite3";
import { mapRows } from "./mappers/bank.mjs";

const [file, path] = process.argv.slice(2);
const database = new Database(path);
database.exec("create table if not exists bookings (date text, payee text, amount real, direct_debit integer)");
const insert = database.prepare("insert into bookings values (?, ?, ?, ?)");

// database.transaction() cannot wait for rows, so the transaction is spelled out.
database.exec("begin");
try {
  for await (const { date, payee, amount, directDebit } of mapRows(createReadStream(file))) {
    insert.run(date, payee, amount, directDebit === null ? null : Number(directDebit));
  }
  database.exec("commit");
} catch (error) {
  database.exec("rollback");
  console.error(error.message);
  process.exitCode = 1;
}
