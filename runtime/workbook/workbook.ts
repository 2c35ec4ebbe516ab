import { otherArchive, otherWorkbook } from "../faults/catalogue/workbooks.js";
import { failure } from "../faults/error.js";
import { type CellFormat, readFormats } from "./formats.js";
import { type Link, MOST_DESCRIBING_BYTES, readLinks, readPart } from "./parts.js";
import { damaged, type Readings } from "./reading.js";
import { readSharedStrings, SharedStrings } from "./strings.js";
import { type Name, namesFor, type XmlListener } from "./xml.js";
import { unescapeExcel } from "./xml-text.js";
import { Zip } from "./zip.js";

const Names = /* @__PURE__ */ namesFor(
  "workbook",
  "workbookPr",
  "date1904",
  "calcPr",
  "fullCalcOnLoad",
  "sheets",
  "sheet",
  "name",
  "state",
  "id",
);

export interface Sheet {
  readonly name: string;
  readonly isVisible: boolean;
  /** None for a chart or a form. */
  readonly path: string | undefined;
}

/** All of a workbook but the sheets' cells. */
export interface Workbook {
  readonly zip: Zip;
  readonly sheets: readonly Sheet[];
  readonly countsFrom1904: boolean;
  /** The program that wrote it asks for its formulas to be worked out when it is opened. */
  readonly awaitsCalculation: boolean;
  /** By a cell's style. None if the workbook has no styles. */
  readonly formats: readonly CellFormat[] | undefined;
  readonly strings: SharedStrings;
}

const pathOfKind = (links: ReadonlyMap<string, Link>, kind: string): string | undefined =>
  [...links.values()].find((link) => link.kind === kind)?.path;

/** Names the other files that are zip archives too. */
function* findMainPart(zip: Zip): Readings<string> {
  const has = (path: string): boolean => zip.sizeOf(path) !== undefined;
  if (!has("_rels/.rels")) {
    if (has("xl/workbook.xml")) return "xl/workbook.xml";
    if (has("content.xml") && has("META-INF/manifest.xml")) throw failure(otherWorkbook("an OpenDocument file (.ods)"));
    throw failure(has("Index/Document.iwa") ? otherWorkbook("a file of Apple's Numbers") : otherArchive());
  }
  const path = pathOfKind(yield* readLinks(zip, ""), "officeDocument") ?? damaged("it does not say where its sheets are");
  if (/\.bin$/i.test(path)) throw failure(otherWorkbook("a binary workbook (.xlsb)"));
  return path;
}

type ListedSheet = Omit<Sheet, "path"> & { readonly id: string };
type Properties = Pick<Workbook, "countsFrom1904" | "awaitsCalculation">;

function* readSheetList(zip: Zip, path: string): Readings<Properties & { sheets: ListedSheet[] }> {
  const sheets: ListedSheet[] = [];
  const properties = { countsFrom1904: false, awaitsCalculation: false };
  const open: XmlListener["open"] = (name, xml) => {
    if (xml.depth === 0 && name !== Names.workbook)
      throw failure(otherArchive("an Office document, but no workbook", "Ask for the table as a workbook or a CSV file."));
    const isSet = (key: Name): boolean => /^(1|true|on)$/i.test(xml.attribute(key) ?? "");
    if (xml.depth === 1 && name === Names.workbookPr) properties.countsFrom1904 = isSet(Names.date1904);
    if (name === Names.calcPr) properties.awaitsCalculation = isSet(Names.fullCalcOnLoad);
    if (name !== Names.sheet || xml.parent !== Names.sheets) return;
    const [title, id] = [Names.name, Names.id].map((key) => xml.attribute(key) ?? xml.fail("has a sheet without a name"));
    sheets.push({ name: unescapeExcel(title!), id: id!, isVisible: !/hidden/i.test(xml.attribute(Names.state) ?? "") });
  };
  yield* readPart(zip, { path, listener: { open }, mostBytes: MOST_DESCRIBING_BYTES });
  if (sheets.length === 0) damaged("it has no sheet");
  return { sheets, ...properties };
}

export function* openWorkbook(size: number): Readings<Workbook> {
  const zip = new Zip(size);
  yield* zip.readDirectory();
  const main = yield* findMainPart(zip);
  const { sheets: listed, ...properties } = yield* readSheetList(zip, main);
  const links = yield* readLinks(zip, main);
  const sheets = listed.map(({ name, isVisible, id }) => {
    const { kind, path } = links.get(id) ?? damaged("it does not say where one of its sheets is");
    return { name, isVisible, path: kind === "worksheet" ? path : undefined };
  });
  // Some programs do not link to these two, and some link to strings that they never write.
  const usualPath = (kind: string): string | undefined => [`xl/${kind}.xml`].find((path) => zip.sizeOf(path) !== undefined);
  const stylesPath = pathOfKind(links, "styles") ?? usualPath("styles");
  const stringsPath = pathOfKind(links, "sharedStrings") ?? usualPath("sharedStrings");
  const hasStrings = stringsPath !== undefined && zip.sizeOf(stringsPath) !== undefined;
  const formats = stylesPath === undefined ? undefined : yield* readFormats(zip, stylesPath);
  const strings = hasStrings ? yield* readSharedStrings(zip, stringsPath) : new SharedStrings(0);
  return { zip, sheets, ...properties, formats, strings };
}
