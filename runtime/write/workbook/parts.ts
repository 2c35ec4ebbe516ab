// The XML of a workbook with one sheet, all but its rows.

import type { OutputColumn } from "../../contracts/output.js";

export const SHEET_PATH = "xl/worksheets/sheet1.xml";
export const SHEET_END = "</sheetData></worksheet>";

/** Places in the list of cell formats. A number with a fixed count of decimals has `fixed` plus that count. */
export const CellStyle = { general: 0, header: 1, text: 2, day: 3, second: 4, millisecond: 5, fixed: 6 } as const;
export const MOST_FIXED_DECIMALS = 15;

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const PACKAGE = "http://schemas.openxmlformats.org/package/2006";
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const CONTENT = "application/vnd.openxmlformats-officedocument.spreadsheetml";

const GENERAL_FORMAT = 0;
const TEXT_FORMAT = 49;
const FIRST_OWN_FORMAT = 164;

/** A date or a number that does not fit its column shows as ####, and the widths come before the first row. So these fit any. */
const LEAST_WIDTHS = { date: 23, number: 18, boolean: 12, text: 14 } as const;
const WIDEST_NAME = 50;

function list(tag: string, items: readonly string[]): string {
  return `<${tag} count="${items.length}">${items.join("")}</${tag}>`;
}

function styles(): string {
  const fixed = Array.from({ length: MOST_FIXED_DECIMALS + 1 }, (_, decimals) => (0).toFixed(decimals));
  const codes = ["yyyy\\-mm\\-dd", "yyyy\\-mm\\-dd\\ hh:mm:ss", "yyyy\\-mm\\-dd\\ hh:mm:ss.000", ...fixed];
  const font = (weight: string): string => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`;
  const fill = (pattern: string): string => `<fill><patternFill patternType="${pattern}"/></fill>`;
  const format = (id: number, fontId = 0): string =>
    `<xf numFmtId="${id}" fontId="${fontId}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`;
  const numberFormats = codes.map((code, index) => `<numFmt numFmtId="${FIRST_OWN_FORMAT + index}" formatCode="${code}"/>`);
  const ownFormats = codes.map((_, index) => format(FIRST_OWN_FORMAT + index));
  return [
    list("numFmts", numberFormats),
    list("fonts", [font(""), font("<b/>")]),
    list("fills", [fill("none"), fill("gray125")]),
    list("borders", ["<border><left/><right/><top/><bottom/><diagonal/></border>"]),
    list("cellStyleXfs", ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
    list("cellXfs", [format(GENERAL_FORMAT), format(TEXT_FORMAT, 1), format(TEXT_FORMAT), ...ownFormats]),
    list("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
  ].join("");
}

function relationships(targets: Readonly<Record<string, string>>): string {
  const each = Object.entries(targets).map(
    ([kind, target], index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${kind}" Target="${target}"/>`,
  );
  return `${DECLARATION}<Relationships xmlns="${PACKAGE}/relationships">${each.join("")}</Relationships>`;
}

/** Each file but the sheet, by its path. */
export function fixedParts(): Record<string, string> {
  const types = [
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    `<Override PartName="/xl/workbook.xml" ContentType="${CONTENT}.sheet.main+xml"/>`,
    `<Override PartName="/xl/styles.xml" ContentType="${CONTENT}.styles+xml"/>`,
    `<Override PartName="/${SHEET_PATH}" ContentType="${CONTENT}.worksheet+xml"/>`,
  ];
  const sheets = '<bookViews><workbookView/></bookViews><sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets>';
  return {
    "[Content_Types].xml": `${DECLARATION}<Types xmlns="${PACKAGE}/content-types">${types.join("")}</Types>`,
    "_rels/.rels": relationships({ officeDocument: "xl/workbook.xml" }),
    "xl/workbook.xml": `${DECLARATION}<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><workbookPr/>${sheets}</workbook>`,
    "xl/_rels/workbook.xml.rels": relationships({ worksheet: "worksheets/sheet1.xml", styles: "styles.xml" }),
    "xl/styles.xml": `${DECLARATION}<styleSheet xmlns="${MAIN}">${styles()}</styleSheet>`,
  };
}

/** What comes before the first row. The names are those of the header, if there is one. */
export function sheetStart(columns: readonly OutputColumn[], names: readonly string[]): string {
  const widths = columns.map(({ type }, index) => {
    const width = Math.max(LEAST_WIDTHS[type?.kind ?? "text"], Math.min((names[index]?.length ?? 0) + 2, WIDEST_NAME));
    return `<col min="${index + 1}" max="${index + 1}" width="${width}" customWidth="1"/>`;
  });
  const frozenHeader = names.length > 0 ? '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>' : "";
  const views = `<sheetViews><sheetView workbookViewId="0">${frozenHeader}</sheetView></sheetViews>`;
  return `${DECLARATION}<worksheet xmlns="${MAIN}">${views}${widths.length > 0 ? `<cols>${widths.join("")}</cols>` : ""}<sheetData>`;
}
