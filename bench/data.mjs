// Synthetic inputs. The same name and size always give the same bytes.
import { closeSync, existsSync, mkdirSync, openSync, renameSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { below, startFrom } from "./random.mjs";

export const SCRATCH = join(existsSync("/dev/shm") ? "/dev/shm" : tmpdir(), "csvmap-benchmarks");

export const SEED = 2654435761;

const pick = (list) => list[below(list.length)];
const words = (text) => text.split(" ");
const some = (list, least, more) => Array.from({ length: least + below(more) }, () => pick(list));
const two = (limit) => String(1 + below(limit)).padStart(2, "0");
const day = () => `${two(28)}.${two(12)}.${2019 + below(7)}`;
const quoted = (text) => `"${String(text).replaceAll('"', '""')}"`;
const csvLine = (cells) => `${cells.map((cell) => (/[",\n]/.test(cell) ? quoted(cell) : cell)).join(",")}\n`;

const ADJECTIVES = words("Light Rugged Classic Slim Padded Folding Thermal Compact Woven Matte Urban Alpine Soft Dry");
const ACCENTED = words("Légère Café Crème Piñata Über Façade");
const NOUNS = words("Jacket Kettle Lantern Backpack Sandal Hammock Glove Bottle Tent Stool Scarf Mug Rope Boot");
const BRANDS = ["Northfell", "Acme Works", "bluepeak", "Ostrander & Sons", "Kite", "Müller", "Fernway", "Tarn Co."];
const COLOURS = words("red green navy black sand olive white teal");
const COUNTRIES = words("DE FR NL PL IT ES SE DK AT BE PT CZ");
const FILLER = words("made for long days outside with a stitched seam and recycled shell that packs flat dries fast");
const RUSSIAN = words("Лёгкая куртка Чайник фонарь Рюкзак прочный Складной стул для Похода и дома Тёплый шарф");
const GREEK = words("Ελαφρύ μπουφάν Φανάρι σακίδιο Καρέκλα για το βουνό Ζεστό κασκόλ");
const JAPANESE = words("軽量 ジャケット やかん ランタン 折りたたみ 椅子 Outdoor Pro");

function description() {
  const text = some(FILLER, 4, 12);
  const roll = below(100);
  if (roll < 30) text[1] += ",";
  if (roll < 6) text[2] = `${1 + below(30)}"`;
  if (roll < 2) text[3] += "\n";
  return text.join(" ");
}

export function* catalogueRows(rows) {
  yield words("id product sku name brand colour size price country contact updated description");
  let [product, variantsLeft, name, brand] = [1000, 0, "", ""];
  for (let row = 1; row <= rows; row++) {
    if (variantsLeft-- === 0) {
      product += 1 + below(3);
      variantsLeft = below(6);
      name = `${pick(below(12) ? ADJECTIVES : ACCENTED)} ${pick(NOUNS)} ${100 + below(90000)}`;
      brand = pick(BRANDS);
    }
    const sku = `ab-${below(1e7).toString(36)}-${below(1000)}`;
    const [colour, size, price] = [below(10) ? pick(COLOURS) : "", pick(words("XS S M L XL XXL")), `${below(900)}.${two(99)}`];
    const [country, contact] = [pick(COUNTRIES), `Sales.${below(1e5)}@Vendor${below(5000)}.${pick(words("com org net de fr io"))}`];
    yield [row, product, sku, name, brand, colour, size, price, country, contact, day(), description()];
  }
}

function* lines(header, rows, makeRow, format = csvLine) {
  yield format(header);
  for (let row = 1; row <= rows; row++) yield format(makeRow(row));
}

const WIDE_COLUMNS = Array.from({ length: 300 }, (_, column) => `c${column}`);
const amount = () => `${below(3) ? "-" : ""}${below(4) ? 1 + below(999) : `${1 + below(99)}.${100 + below(900)}`},${two(99)}`;

/** Whole or with up to three decimals, and now and then negative, in the billions or blank. */
function mixedAmount() {
  const decimals = below(4);
  const whole = `${below(4) ? "" : "-"}${1 + (below(20) ? below(10_000) : below(4e9))}`;
  return below(20) ? whole + (decimals > 0 ? `.${String(below(10 ** decimals)).padStart(decimals, "0")}` : "") : "";
}

/** Rows of about 25 bytes. `spoil` may change one in ten. */
function bookings(rows, spoil = (cells) => cells) {
  let account = 1000;
  return lines(words("id account amount qty"), rows, (row) => {
    if (below(8) === 0) account++;
    const cells = [row, account, mixedAmount(), 1 + below(20)];
    return below(10) === 0 ? spoil(cells) : cells;
  });
}

const KINDS = {
  bookings,
  // One row in ten is short, or has an amount that is written unusually.
  "odd-bookings": (rows) =>
    bookings(rows, ([id, account, amount, qty]) => (below(2) ? [id, account, amount] : [id, account, `+${below(500)}.5`, qty])),
  "bad-bookings": (rows) =>
    bookings(rows, ([id, account, , qty]) => [id, account, pick(["n/a", "open", `${below(500)} or so`]), qty]),
  "scattered-bookings": (rows) =>
    lines(words("id account amount qty"), rows, (row) => [row, 1000 + below(rows / 8), mixedAmount(), 1 + below(20)]),
  *catalogue(rows) {
    for (const cells of catalogueRows(rows)) yield csvLine(cells);
  },
  *quoted(rows) {
    for (const cells of catalogueRows(rows)) yield `${cells.map(quoted).join(";")}\r\n`;
  },
  wide: (rows) => lines(WIDE_COLUMNS, rows, () => WIDE_COLUMNS.map(() => below(below(4) ? 100 : 10000))),
  scripts: (rows) =>
    lines(words("id russian greek japanese"), rows, (row) => [
      row,
      ...[RUSSIAN, GREEK, JAPANESE].map((list) => some(list, 2, 4).join(" ")),
    ]),
  articles: (rows) =>
    lines(words("id title body author"), rows, (row) => [
      row,
      some(NOUNS, 2, 3).join(" "),
      Array.from({ length: 10 + below(50) }, description).join("\n"),
      pick(BRANDS),
    ]),
  products: (rows) =>
    lines(words("product category"), rows, (row) => [1000 + row, `${pick(NOUNS)} > ${pick(ADJECTIVES)} ${below(500)}`]),
  ledger: (rows) =>
    lines(
      words("Nr Datum Status Name Text Betrag Lastschrift"),
      rows,
      (row) => [
        row,
        day(),
        below(10) ? "Gebucht" : "Vorgemerkt",
        pick(BRANDS),
        some(FILLER, 3, 6).join(" "),
        amount(),
        pick(["ja", "nein"]),
      ],
      (cells) => `${cells.join(";")}\r\n`,
    ),
};

/** The file's path. It is written if it is not there yet. */
export function dataFile(kind, rows) {
  const path = join(SCRATCH, `${kind}-${rows}.csv`);
  if (existsSync(path)) return path;
  mkdirSync(SCRATCH, { recursive: true });
  startFrom(SEED);
  const file = openSync(`${path}.part`, "w");
  let pending = "";
  for (const line of KINDS[kind](rows)) {
    pending += line;
    if (pending.length < 1 << 20) continue;
    writeSync(file, pending);
    pending = "";
  }
  writeSync(file, pending);
  closeSync(file);
  renameSync(`${path}.part`, path);
  return path;
}
