// The first workloads as a JavaScript programmer would write them for a parser's row arrays.
import { COUNTRIES, output, secondOutput, workload } from "./shared.mjs";

const slug = (text) =>
  text
    .toLowerCase()
    .normalize("NFD")
    .replace(/[^\w\s-]/g, "")
    .trim()
    .replace(/[-_\s]+/g, "-");
function required(text) {
  if (!text.trim()) throw new Error("required");
  return text;
}

let line = 0;
export function catalogRow([, product, sku, name, , colour, size, price, country, contact, updated, description]) {
  return {
    line: String(++line),
    SKU: required(sku).toUpperCase(),
    handle: slug(name),
    email: contact.toLowerCase(),
    date: updated.replace(/^(\d\d)\.(\d\d)\.(\d{4})$/, "$3-$2-$1"),
    origin: COUNTRIES.get(country) ?? "Other",
    shade: colour || "natural",
    key: `${product.padStart(9, "0")}-${size}`,
    name,
    price,
    description,
  };
}

export function reshapeRow(cells) {
  return {
    SKU: cells[2],
    Title: cells[3],
    Body: cells[11],
    Vendor: cells[4],
    Price: cells[7],
    Currency: "EUR",
    id: cells[0],
    country: cells[8],
  };
}

const group = { product: undefined, handle: "", variant: 0 };
function variantCells(cells) {
  if (cells[1] !== group.product) Object.assign(group, { product: cells[1], handle: slug(cells[3]), variant: 0 });
  return [group.handle, String(++group.variant), cells[2], cells[5], cells[6], cells[11]];
}

/** For each output of the workload: its path, its header, and what makes its cells. They must be called in order. */
export const outputs = {
  reshape: [[output, "SKU,Title,Body,Vendor,Price,Currency,id,country", (cells) => Object.values(reshapeRow(cells))]],
  catalog: [
    [output, "line,SKU,handle,email,date,origin,shade,key,name,price,description", (cells) => Object.values(catalogRow(cells))],
  ],
  variants: [
    [output, "handle,variant,sku,colour,size,description", variantCells],
    [secondOutput, "handle,variant,price,country", (cells) => [group.handle, String(group.variant), cells[7], cells[8]]],
  ],
}[workload];
