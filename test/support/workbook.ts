import { crc32, deflateRawSync } from "node:zlib";

const fields = (...pairs) =>
  Buffer.concat(
    pairs.map(([value, length]) => {
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(BigInt(value));
      return bytes.subarray(0, length);
    }),
  );

/** `claims` are the sizes to state in place of the true ones. Under `isLong` every size and offset stands in a zip64 field. */
export function zipOf(files, { isStored = false, isLong = false, claims = {} } = {}) {
  const [body, directory] = [[], []];
  const short = (value) => [isLong ? 0xffffffff : value, 4];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, plain] = [Buffer.from(path), Buffer.from(content)];
    const packed = isStored ? plain : deflateRawSync(plain, { level: 1 });
    const size = claims[path] ?? plain.length;
    const extra = isLong ? fields([1, 2], [24, 2], [size, 8], [packed.length, 8], [offset, 8]) : Buffer.alloc(0);
    const facts = fields([45, 2], [0, 2], [isStored ? 0 : 8, 2], [0, 4], [crc32(plain), 4], short(packed.length), short(size));
    const local = Buffer.concat([fields([0x04034b50, 4]), facts, fields([name.length, 2], [0, 2]), name, packed]);
    const rest = fields([name.length, 2], [extra.length, 2], [0, 6], [0, 4], short(offset));
    directory.push(Buffer.concat([fields([0x02014b50, 4], [45, 2]), facts, rest, name, extra]));
    body.push(local);
    offset += local.length;
  }
  const [list, count] = [Buffer.concat(directory), directory.length];
  const longEnd = fields([0x06064b50, 4], [44, 8], [45, 4], [0, 8], [count, 8], [count, 8], [list.length, 8], [offset, 8]);
  const locator = fields([0x07064b50, 4], [0, 4], [offset + list.length, 8], [1, 4]);
  const end = fields([0x06054b50, 4], [0, 4], [count, 2], [count, 2], short(list.length), short(offset), [0, 2]);
  return Buffer.concat([...body, list, ...(isLong ? [longEnd, locator] : []), end]);
}

const linksXml = (links) =>
  `<Relationships>${links.map(([kind, to], index) => `<Relationship Id="id${index}" Type="types/${kind}" Target="${to}"/>`).join("")}</Relationships>`;

/** A cell as it stands in the sheet, less its reference. */
export const raw = (attributes, content) => ({ attributes, content });
/** A format is a built-in one's number, or a code. */
export const formatted = (format, value, attributes = "") => ({ format, attributes, content: `<v>${value}</v>` });
export const NOT_AVAILABLE = raw(' t="e"', "<f>NA()</f><v>#N/A</v>");

/** The parts of a workbook. A sheet is its rows, or `{ rows, state }`. A cell is XML text, a number, null, or one of the above. */
export function partsOf(sheets, { from1904 = false } = {}) {
  const [strings, formats] = [[], [0]];
  const cellXml = (cell, reference) => {
    if (cell === null) return "";
    if (typeof cell === "number") return `<c r="${reference}"><v>${cell}</v></c>`;
    if (typeof cell === "string")
      return `<c r="${reference}" t="s"><v>${strings.push(cell.startsWith("<") ? cell : `<t>${cell}</t>`) - 1}</v></c>`;
    const style = cell.format === undefined ? "" : ` s="${formats.push(cell.format) - 1}"`;
    return `<c r="${reference}"${style}${cell.attributes}>${cell.content}</c>`;
  };
  const rowXml = (cells, line) =>
    `<row r="${line}">${cells.map((cell, position) => cellXml(cell, String.fromCharCode(65 + position) + line)).join("")}</row>`;
  const listed = Object.entries(sheets).map(([name, sheet], index) => {
    const { rows = sheet, state = "visible" } = sheet;
    const data = rows.map((cells, at) => (cells.length > 0 ? rowXml(cells, at + 1) : "")).join("");
    return {
      path: `sheets/${index + 1}.xml`,
      tag: `<sheet name="${name}" state="${state}" r:id="id${index}"/>`,
      xml: `<?xml version="1.0"?>\n<worksheet><sheetData>${data}</sheetData></worksheet>`,
    };
  });
  const idOf = (format, index) => (typeof format === "number" ? format : 200 + index);
  const codes = formats.map((code, index) =>
    typeof code === "number" ? "" : `<numFmt numFmtId="${idOf(code, index)}" formatCode="${code.replaceAll('"', "&quot;")}"/>`,
  );
  const styles = formats.map((format, index) => `<xf numFmtId="${idOf(format, index)}"/>`);
  return {
    "_rels/.rels": linksXml([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<workbook><workbookPr date1904="${from1904}"/><sheets>${listed.map(({ tag }) => tag).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": linksXml([
      ...listed.map(({ path }) => ["worksheet", path]),
      ["styles", "/xl/looks.xml"],
      ["sharedStrings", "../xl/texts.xml"],
    ]),
    ...Object.fromEntries(listed.map(({ path, xml }) => [`xl/${path}`, xml])),
    "xl/looks.xml": `<styleSheet><numFmts>${codes.join("")}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${styles.join("")}</cellXfs></styleSheet>`,
    "xl/texts.xml": `<sst>${strings.map((text) => `<si>${text}</si>`).join("")}</sst>`,
  };
}

export const FIRST_SHEET = "xl/sheets/1.xml";
export const workbookOf = (sheets, options) => zipOf(partsOf(sheets, options), options);
export const sheetOf = (rows, options) => workbookOf({ One: rows }, options);
