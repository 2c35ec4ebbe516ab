import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import ExcelJS from "exceljs";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { DESKTOP, lacksChromium, PHONE, pagesIn, upload } from "../support/page.js";
import { copy, folderWith, ROOT } from "../support/project.js";
import { NOT_AVAILABLE, sheetOf, workbookOf } from "../support/workbook.js";

const MARKUP = "<img src=x onerror=alert(1)></script>";
const shop = join(ROOT, "examples/shop/shop.yaml");
const supplier = readFileSync(join(ROOT, "examples/shop/supplier.csv"), "utf8");
const bank = join(ROOT, "examples/bank/bank.yaml");
const clean = readFileSync(join(ROOT, "examples/bank/export.csv"), "utf8");
const messy = clean.replace("03.11.2026", "31.11.2026").replace("-63,49 €", "63.49-x");
const wrong = clean.replace("Betrag", "Betrag (EUR)").replace("Empfänger", "Name");
const copying = { description: MARKUP, columnMapping: [copy()] };
const totals = { version: 2, groupBy: ["id"], columns: { id: "id", sum: "= sum(qty)" } };
const orders = {
  version: 2,
  description: "Orders, as our warehouse imports them",
  columns: {
    sku: ["sku", "required", { regexp: { find: "^([A-Z]-\\d+)$", replace: "$1", onMismatch: "error" } }],
    country: ["country", { lookup: { values: { DE: "Germany", FR: "France" } } }],
    price: ["price", { number: { decimal: "," } }],
  },
};
const decimal = { number: { decimal: "," } };
const prices = { version: 2, columns: { id: "id", p: ["p", decimal], name: "name" } };
const costs = { version: 2, columns: { sku: ["sku", "unique"], cost: ["cost", decimal], qty: ["qty", decimal], land: "land" } };
const ordersOf = (...rows) => `sku,country,price\n${rows.join("\n")}\n`;

describe.skipIf(lacksChromium)("in Chromium", () => {
  const folder = folderWith({ "prices.csv": `${supplier}104,x-1,${MARKUP},,DE,1,1 pcs\n105,x-2,${MARKUP},,XX,1,1 pcs\n` });
  const { open, blank } = pagesIn(folder);

  describe("the outcome", () => {
    test("a file is mapped by keyboard alone, its cells are shown as text, and each output is saved", async () => {
      const { page, verdict, saved, review } = await open(shop);
      await review("empty");
      await page.keyboard.press("Tab");
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.keyboard.press("Enter")]);
      await chooser.setFiles(folder.at("prices.csv"));
      expect(await verdict()).toBe("Done, but 1 row is left out");
      expect([await page.getByRole("cell", { name: MARKUP }).count(), await page.locator("img").count()]).toEqual([3, 0]);

      await folder.csvmap("run", shop, "prices.csv", "-o", "main.csv", "-o", "stock=stock.csv", "--rejects", "bad.csv");
      const reason =
        '"Line 9, column ""Origin"": ""XX"" is not one of the known values. Write one of ""DE"", ""FR"", ""PL"", ""PT"", ""SE""."';
      const rejects = `\ufeff${folder.read("bad.csv").replace(/"prices.csv.*\."/, reason)}`;
      for (const expected of [folder.read("main.csv"), folder.read("stock.csv"), rejects]) {
        await page.keyboard.press("Tab");
        expect(String(await saved(() => page.keyboard.press("Enter")))).toBe(expected);
      }
      while (!(await page.evaluate(() => document.activeElement.ariaInvalid))) await page.keyboard.press("Tab");
      await page.keyboard.type("DE");
      await page.keyboard.press("Enter");
      expect(await verdict()).toBe("All done");
    });

    describe.each([
      ["desktop", DESKTOP],
      ["phone", PHONE],
    ])("on a %s", (name, device) => {
      test.each([
        ["clean", clean, "All done"],
        ["messy", messy, "Done, but 2 rows are left out"],
        ["wrong", wrong, "This file cannot be used as it is"],
        ["useless", clean.replaceAll(".11.", ".13."), "Nothing usable came out"],
      ])("that of a %s file is plain, fits, and passes axe-core", async (kind, content, expected) => {
        const { page, give, review } = await open(bank, device);
        expect(await give(content)).toBe(expected);
        expect(await page.getByText("Save the result").count()).toBe(/done/i.test(expected) ? 1 : 0);
        await review(`${kind}-${name}`);
      });

      test("so is that of a file which is half corrected", async () => {
        const { page, give, press, box, review } = await open(orders, device);
        await give(ordersOf("A-1,DE,1", "A-2,UK,2", "A-3,UK,3", "a4,FR,x", "A-5,FR,20,50", "Subtotal,,26"));
        await box("price").first().fill("4");
        await press("Use my corrections");
        await page.getByText("Correct them one by one").click();
        await review(`correcting-${name}`);
      });
    });

    test("it sorts, groups and lays out, and offers each output", async () => {
      const { give, result, lines } = await open({
        version: 2,
        sort: ["k"],
        columns: { k: "k", x: ["x", "number"] },
        layout: { row: "{k}={x};" },
        outputs: { totals: { groupBy: ["k"], columns: { k: "k", total: "= sum(x)" } }, none: { filter: "x > 9" } },
      });
      expect(await give("k,x\nb,1\na,2\nb,3\n")).toBe("All done");
      expect([await result(), await result("Save totals")]).toEqual(["a=2;b=1;b=3;", "k,total\na,2\nb,4\n"]);
      expect(await lines("The result")).toEqual(["3\ta\t2", "2\tb\t1", "4\tb\t3"]);
    });

    test("rows that stand side by side belong together", async () => {
      const columns = { sku: ["sku", "required"], size: "sizes" };
      const { give, lines } = await open({ expand: { col: "sizes", separator: "/" }, distinct: ["sku", "sizes"], columns });
      await give("sku,sizes\nA,S/M\n,S/L\nA,M\nB,L\n");
      expect(await lines("Your file")).toEqual(["2\tA\tS/M", "2\tThe same row", "3\t\tS/L", "4\tA\tM", "5\tB\tL"]);
      const after = ["2\tA\tS", "2\tA\tM", "3\tLeft out: it needs correcting", "4\tLeft out on purpose", "5\tB\tL"];
      expect(await lines("The result")).toEqual(after);
    });

    test("rows that went into a total are not said to be left out", async () => {
      const { give, text } = await open(totals);
      expect(await give("id,qty\nA,1\nA,2\nB,1\nA,3\n")).toBe("All done");
      expect(await text()).toContain("4 rows went into 2");
      expect(await text()).not.toMatch(/left out/i);
    });

    test("a corrected file of rejects gives only a part, and a warning where its numbers may be wrong", async () => {
      const { give, result, text } = await open({ version: 2, columns: { number: "= rowNumber()", qty: ["qty", "number"] } });
      await give("id,qty\nA,1\nB,x\n");
      const rejects = await result("Save the rows that need correcting");
      expect(await give(rejects.replace(/x\n$/, "2\n"), "export-rejects.csv")).toBe("Done, but this is only a part");
      expect(await text()).toContain("These rows have lost the rows around them");
    });

    test("a mapping can read the file's name", async () => {
      const { give, result } = await open({ version: 2, columns: { a: "a", from: "= inputName()" } });
      await give("a\n1\n", "March 2026.csv");
      expect(await result()).toBe("a,from\n1,March 2026.csv\n");
    });

    test("200 MB are mapped in a worker, while the page shows progress and counts the rejects", async () => {
      const big = `a,b\n${`${"some text ".repeat(9)},"and, so"\n`.repeat(2_000_000)}`;
      folder.write("big.csv", big.replace("\n", "\n1,2,3\n"));
      const { page, verdict, saved, press } = await open(copying);
      expect(await page.title()).toBe(MARKUP);
      await page.setInputFiles("#file", folder.at("big.csv"));
      await page.getByText(/^\d+%, [\d,]+ rows, 1 with a problem/).waitFor();
      await page.screenshot({ path: join(ROOT, "test/screenshots/running.png") });
      expect(await verdict()).toBe("Done, but 1 row is left out");
      await page.getByRole("button", { name: "Leave out this row" }).click();
      expect(await press("Cancel")).toBe("Cancelled");
      expect(await page.getByRole("form", { name: "Your corrections" }).innerText()).toContain("Line 2");
      expect(await press("Start again")).toBe("All done");
      const digest = (bytes) => createHash("sha1").update(bytes).digest("hex");
      expect(digest(await saved(() => page.getByText("Save the result").click()))).toBe(digest(big));
    });
  });

  describe("corrections", () => {
    test("filtered rows are explained, and corrected rows join the result in their places", async () => {
      const { page, give, press, result, box, text } = await open(bank);
      await give(clean);
      const whole = await result();
      expect(await text()).toContain('Only rows where Status is not "Vorgemerkt" are kept.');
      await give(messy);
      expect(await text()).toContain("Write it like 31.12.2026.");
      await box("Buchungstag").fill("3.11.2026");
      expect(await page.getByText("Save the result").count()).toBe(0);
      expect(await press("Use my corrections")).toBe("Done, but 1 row is left out");
      await box("Betrag").fill("-63,49");
      expect([await press("Use my corrections"), await result()]).toEqual(["All done", whole]);
    });

    test("problems are listed by cause with a count, and one correction serves all equal cells", async () => {
      const rows = Array.from({ length: 5000 }, (_, index) => `A-${index},${index % 10 === 3 && index < 3800 ? "UK" : "DE"},1`);
      const { page, give, press, result, list, text } = await open(orders);
      expect(await give(ordersOf("A-0,DE,x", ...rows))).toBe("Done, but 381 rows are left out");
      const causes = ["Unknown values in country: 380 rows", "Numbers that cannot be read in price: 1 row"];
      expect(await page.getByRole("heading", { level: 3 }).allInnerTexts()).toEqual(causes);
      expect([await page.getByRole("textbox").count(), await text()]).toEqual([
        2,
        expect.stringContaining('Write one of "DE", "FR"'),
      ]);
      await page.screenshot({
        path: join(ROOT, "test/screenshots/readme.png"),
        fullPage: true,
        clip: { x: 0, y: 0, width: 1280, height: 1318 },
      });
      await list("known value").selectOption("FR");
      expect(await press("Use my corrections")).toBe("Done, but 1 row is left out");
      expect((await result()).match(/France/g)).toHaveLength(380);
    });

    test("an equal cell in a good row stays, and what is typed for one row beats what is typed for all", async () => {
      const qty = ["qty", { assert: { that: { formula: "qty <= stock" }, message: "there are not so many" } }];
      const { page, give, press, result, box, text } = await open({ version: 2, columns: { qty } });
      await give("qty,stock\n5,9\n5,3\n5,4\n5,2\n");
      await box("qty, in all 3 rows").fill("2");
      await page.getByText("Correct them one by one").click();
      await box(/^qty$/).nth(1).fill("4");
      expect([await press("Use my corrections"), await result()]).toEqual(["All done", "qty\n5\n2\n4\n2\n"]);
      expect(await text()).not.toMatch(/not fit|Not used/);
    });

    test("all of a row's bad cells show at once, and a pattern has an example from a good row", async () => {
      const { give, press, result, box, text } = await open(orders);
      await give(ordersOf("a1,UK,x", "B-7,DE,2"));
      expect(await text()).toContain('a good row has "B-7"');
      for (const [name, cell] of Object.entries({ sku: "A-1", country: "FR", price: "1,5" }))
        await box(new RegExp(`^${name}`)).fill(cell);
      expect([await press("Use my corrections"), await result()]).toEqual([
        "All done",
        "sku,country,price\nA-1,France,1.5\nB-7,Germany,2\n",
      ]);
    });

    test("they outlast advice, undoing and a reload, can be edited one by one, and leaving asks first", async () => {
      const content = ordersOf("A-1,UK,1", "a2,DE,2", "A-3,DE,N/A");
      const { page, give, press, result, box, text } = await open(orders);
      await give(content);
      await box(/^country/).fill("DE");
      await box(/^sku/).fill("A-2");
      expect(await press("That word stands for no value")).toBe("All done");
      expect(await press("Undo my choices")).toBe("Done, but 1 row is left out");
      expect(await press(/^Undo$/)).toBe("Done, but 2 rows are left out");
      expect(await press("Redo")).toBe("Done, but 1 row is left out");
      await box('"UK" in country becomes').fill("FR");

      const asked = [];
      page.on("dialog", (dialog) => asked.push(dialog.type()) && dialog.accept());
      await page.reload();
      expect([asked, await text()]).toEqual([["beforeunload"], expect.stringContaining("Kept for export.csv: 2 corrections")]);
      await give(content);
      expect(await result()).toBe("sku,country,price\nA-1,France,1\nA-2,Germany,2\n");
    });

    test("a file that is saved again is said to have changed, and keeps the corrections that still fit", async () => {
      folder.write("live.csv", ordersOf("A-1,UK,1", "A-2,DE,x"));
      const { choose, press, result, box, text } = await open(orders);
      await choose(folder.at("live.csv"));
      await box(/^country/).fill("FR");
      await box(/^price/).fill("2");
      folder.write("live.csv", ordersOf("A-1,UK,1", "A-99,DE,x"));
      expect(await press("Use my corrections")).toBe("The file has changed");
      expect(await choose(folder.at("live.csv"))).toBe("Done, but 1 row is left out");
      expect([await result(), await text()]).toEqual([
        "sku,country,price\nA-1,France,1\n",
        expect.stringContaining("Not used in 1 row"),
      ]);
    });

    test("the cause of a rejected group comes first, however far down it is", async () => {
      const { page, give, press, result, box, text } = await open(totals);
      await give(`id,qty\n${"A,1\n".repeat(56)}A,x\n${"A,1\n".repeat(3)}B,1\n`);
      expect(await page.getByRole("heading", { level: 4 }).allInnerTexts()).toEqual([expect.stringContaining("Line 58")]);
      expect(await text()).toContain("59 more rows");
      await box("qty").fill("1");
      expect([await press("Use my corrections"), await result()]).toEqual(["All done", "id,sum\nA,60\nB,1\n"]);
    });

    test.each(["Subtotal,,3", "Subtotal,3"])("a row such as %s can be left out on purpose", async (subtotal) => {
      const { give, press, result, text } = await open(orders);
      await give(ordersOf("A-1,DE,1", "A-2,DE,2", subtotal, "A-3,FR,3"));
      expect(await press("Leave out this row")).toBe("All done");
      expect(await text()).toContain("You have left out 1 row on purpose.");
      expect(await result()).toBe("sku,country,price\nA-1,Germany,1\nA-2,Germany,2\nA-3,France,3\n");
    });

    test("cells that a comma has split can be joined, in all such rows at once", async () => {
      const { give, press, result } = await open(orders);
      await give(ordersOf("A-1,DE,1", "A-2,DE,20,50", "A-3,FR,7,5"));
      expect(await press('Join two cells into "20,50" as price')).toBe("All done");
      expect(await result()).toBe("sku,country,price\nA-1,Germany,1\nA-2,Germany,20.50\nA-3,France,7.5\n");
    });

    test("a row with two split numbers is joined in the right places", async () => {
      const { give, press, result } = await open(copying);
      await give('n,a,b\nx,"1,5","2,5"\ny,20,50,3,25\n');
      expect([await press("Join"), await result()]).toEqual(["All done", 'n,a,b\nx,"1,5","2,5"\ny,"20,50","3,25"\n']);
    });

    test("a join serves only the rows that plainly need it, and shows what it makes of each", async () => {
      const { give, press, result, text, review } = await open(prices, PHONE);
      await give("id,p,name\n1,20,50,a\n2,3,4,\n3,7,8 Main St,Leeds\n5,1,c\n6,9,95,d\n");
      expect(await text()).toContain('Joining gives "20,50" in line 2, "9,95" in line 6.');
      await review("joins");
      expect(await press('"20,50" as p, and likewise in 1 more row')).toBe("Done, but 2 rows are left out");
      await press("Drop the empty extra cell");
      expect([await press('"8 Main St,Leeds" as name'), await result()]).toEqual([
        "All done",
        'id,p,name\n1,20.50,a\n2,3,4\n3,7,"8 Main St,Leeds"\n5,1,c\n6,9.95,d\n',
      ]);
    });

    test("all the values of a shared join can be seen", async () => {
      const { page, give, box } = await open(prices);
      await give(`id,p,name\n1,2,a\n${Array.from({ length: 500 }, (_, index) => `1,${index},50,a\n`).join("")}`);
      await page.getByText("Show all 500 joined values").click();
      expect((await box("The joined values").inputValue()).split("\n").at(-1)).toBe("Line 502: 499,50");
    });

    test("joins that pass the mapping come first, a doubtful one is not shared, and every join can be reached", async () => {
      const { page, give } = await open(prices);
      const joinsOf = async (line) => {
        const card = page.getByRole("listitem").filter({ hasText: `Line ${line}:` });
        const labels = await card.getByRole("button", { name: "Join" }).allInnerTexts();
        return labels.map((label) => label.replace("Join two cells into ", ""));
      };
      await give("id,p,name\n1,20,50,a\n2,3,10,Downing St\n3,7,Smith,John\n");
      expect(await joinsOf(3)).toEqual(['"3,10" as p', '"2,3" as id', '"10,Downing St" as name']);
      expect(await joinsOf(4)).toEqual(['"Smith,John" as name']);
      await page.getByText("Other ways to join").last().click();
      expect(await joinsOf(4)).toEqual(['"Smith,John" as name', '"3,7" as id', '"7,Smith" as p']);
    });

    test.each(['a,"1,5",2,DE', "a,1,2,DE"])("beside the good row %s, a price is joined and not a quantity", async (good) => {
      const { page, give } = await open(costs);
      await give(`sku,cost,qty,land\nd,20,50,1,DE\n${good}\n`);
      expect(await page.getByRole("button", { name: "Join" }).first().innerText()).toContain('"20,50" as cost');
    });

    test("rows that have a bad value from above come back with its correction", async () => {
      const cat = ["cat", "fillDown", { lookup: { values: { a: "A" } } }];
      const { page, give, press, result, box, text } = await open({ version: 2, columns: { id: "id", cat } });
      await give("id,cat\n1,a\n2,zz\n3,\n4,\n");
      expect(await page.getByRole("heading", { level: 4 }).allInnerTexts()).toEqual([expect.stringContaining("Line 3")]);
      expect(await text()).toContain("2 more rows");
      await box(/^cat$/).fill("a");
      expect([await press("Use my corrections"), await result()]).toEqual(["All done", "id,cat\n1,A\n2,A\n3,A\n4,A\n"]);
    });

    test("a miss on a key of two columns shows all the row's cells", async () => {
      const values = [
        ["c", "s", "amount"],
        ["DE", "S", 1],
        ["FR", "M", 2],
      ];
      const tables = { fees: { key: ["c", "s"], values } };
      const { give, press, result, box, text } = await open({ version: 2, tables, columns: { fee: "= fees[land, size].amount" } });
      await give("land,size\nDE,S\nDE,M\n");
      expect(await text()).not.toMatch(/values in land|a good row has/);
      await box(/^size$/).fill("S");
      expect([await press("Use my corrections"), await result()]).toEqual(["All done", "fee\n1\n1\n"]);
    });

    test("leaving out the row that starts a group is not all done", async () => {
      const columns = { o: ["o", "fillDown"], n: ["n", "number"], total: "= sum(n)" };
      const { give, press, text } = await open({ version: 2, groupColumn: { col: "o", type: "filled" }, columns });
      await give("o,n\nA,1\n,2\nB,x\n,10\n");
      expect(await press("Leave out this row")).toBe("Done, but please check this");
      expect(await text()).toMatch(/Line 4: This row is left out, but it starts a group/);
      expect(await text()).not.toContain("skipped as empty");
    });

    test("the value that is to be corrected is not given as an example", async () => {
      const qty = ["qty", { assert: { that: { formula: "qty <= stock" } } }];
      const { give, box, text } = await open({ version: 2, columns: { qty } });
      await give("qty,stock\n5,9\n5,3\n");
      expect([await box(/^qty$/).inputValue(), await text()]).toEqual(["5", expect.not.stringContaining("a good row has")]);
    });

    test("rows that a later stage refuses can be corrected or left out, and until then there is no result", async () => {
      const then = { columns: { id: ["id", "number"], sum: "= runningSum(n)" } };
      const { page, give, press, result, box } = await open({ version: 2, sort: ["n"], columns: { id: "id", n: "n" }, then });
      expect(await give("id,n\nq,2\n1,1\nr,4\n")).toMatch(/cannot be used/);
      await box(/^id$/).first().fill("s");
      expect(await press("Use my corrections")).toMatch(/cannot be used/);
      await box(/^id$/).first().fill("2");
      expect([await press("Use my corrections"), await page.getByRole("link").count()]).toEqual([
        expect.stringMatching(/cannot be used/),
        0,
      ]);
      expect([await press("Leave out this row"), await result()]).toEqual(["All done", "id,sum\n1,1\n2,3\n"]);
    });

    test("a known value replaces only the unknown part of a cell", async () => {
      const size = ["sizes", { lookup: { values: { S: "small", M: "medium" } } }];
      const { give, press, result, list } = await open({ version: 2, expand: { col: "sizes", separator: "/" }, columns: { size } });
      await give("sku,sizes\nA,S/X\n");
      await list("known value").selectOption("M");
      expect([await press("Use my corrections"), await result()]).toEqual(["All done", "size\nsmall\nmedium\n"]);
    });

    test("a row with a cell too many is taken only when that cell is empty", async () => {
      const { page, give, press, result, box } = await open(copying);
      await give("a,b\n1,2\n3,Roe, Ann\n");
      await page.getByText("Change its cells").click();
      await box(/^b$/).fill("Ann Roe");
      expect(await press("Use my corrections")).toMatch(/left out/);
      await page.getByText("Change its cells").click();
      await box("Extra cell").fill("");
      expect([await press("Use my corrections"), await result()]).toEqual(["All done", "a,b\n1,2\n3,Ann Roe\n"]);
    });

    test("a row that stops a sum can be corrected, and what is typed is not lost", async () => {
      const columns = { sum: { aggregate: { of: "sum", col: "qty" } } };
      const { page, give, press, result, box, verdict } = await open({ groupColumn: { col: "id", write: "first" }, columns });
      expect(await give("id,qty\nA,1\nA,2,\nA,x\nB,1\n")).toMatch(/cannot be used/);
      expect(await press("Drop the empty extra cell")).toBe("Done, but 3 rows are left out");
      await box("qty").fill("4");
      await page.getByLabel("open the result in Excel").check();
      expect([await verdict(), await result()]).toEqual(["All done", "\ufeffsum\r\n7\r\n1\r\n"]);
    });
  });

  describe("a run leaves the user's field alone", () => {
    const limited = {
      version: 2,
      params: { most: { type: "number", default: 5 } },
      columns: { id: ["id", { assert: { that: { formula: "number(id) <= most" } } }], p: ["p", "number"] },
    };

    test.each([
      ["the same problems", "7", 0],
      ["other problems", "1", 1],
    ])("when a parameter is left for a cell's box, and the run finds %s", async (_, most, notices) => {
      const { page, give, press, verdict, result, box } = await open(limited);
      await give("id,p\n2,1\n3,1\n1,x\n");
      await page.getByLabel("most").fill(most);
      await box(/^p$/).click();
      await page.keyboard.type("6");
      await verdict();
      await page.keyboard.type("5");
      expect([await page.getByLabel("most").inputValue(), await box(/^p$/).inputValue()]).toEqual([most, "x65"]);
      expect(await page.getByRole("button", { name: "Show the new list" }).count()).toBe(notices);
      await box(/^p$/).fill("65");
      await press("Use my corrections");
      expect(await result()).toMatch(/\n1,65\n$/);
      expect(await page.getByRole("heading", { level: 4 }).count()).toBe(2 * notices);
    });

    test("when a delimiter is chosen by keyboard", async () => {
      const { page, give, verdict, list } = await open(copying);
      await give("a;b\n1;2\n");
      await page.getByText("Wrong letters").click();
      await list("between the cells").focus();
      for (const delimiter of [",", ";"]) {
        await page.keyboard.press("ArrowDown");
        await verdict();
        expect(await page.evaluate(() => document.activeElement.value)).toBe(delimiter);
      }
    });
  });

  describe("questions", () => {
    test("it asks for parameters, and for a table that must be given", async () => {
      const params = {
        vat: { type: "number", default: 19, description: `VAT ${MARKUP}` },
        day: { type: "date" },
        unit: { in: ["kg", "g"] },
      };
      const columns = { z: '= join("|", net * vat, day, unit, stock[sku].qty)' };
      const { page, give, verdict, result, text, review } = await open({
        version: 2,
        params,
        tables: { stock: { key: "sku" } },
        columns,
      });
      expect(await give("sku,net\nA,2\n")).toBe("Fill in the settings above");
      await page.getByLabel("VAT").fill("7.5");
      await page.getByLabel("day").fill("2026-03-01");
      await page.getByLabel("unit").selectOption("g");
      await page.getByLabel("The table stock").setInputFiles(upload("sku,count\nA,5\n"));
      expect([await verdict(), await text()]).toEqual([
        "Check the settings above",
        expect.stringMatching(/stock cannot be used.*qty/),
      ]);
      await page.getByLabel("The table stock").setInputFiles(upload("sku,qty\nA,5\n"));
      expect(await result()).toBe("z\n15|2026-03-01|g|5\n");
      await page.getByLabel("The table stock").setInputFiles(
        upload(
          sheetOf([
            ["sku", "qty"],
            ["A", 6],
          ]),
          "stock.xlsx",
        ),
      );
      expect(await result()).toBe("z\n15|2026-03-01|g|6\n");
      await review("settings");
    });

    test("missing columns are picked, a pick can be changed, and a second file is not asked again", async () => {
      const { give, press, result, list } = await open(bank);
      await give(clean);
      const whole = await result();
      await give(wrong);
      expect(
        await list(/^Betrag/)
          .locator("option:checked")
          .textContent(),
      ).toBe("Betrag (EUR) (-184,00 · 2.380,95 · -63,49 €)");
      await list(/^Empfänger/).selectOption("3");
      await press("Use these columns");
      expect(await result()).not.toBe(whole);
      await list(/^Empfänger/).selectOption("2");
      expect([await press("Use these columns"), await result()]).toEqual(["All done", whole]);
      expect([await give(wrong.replace("184", "185"), "december.csv"), await result()]).toEqual([
        "All done",
        whole.replace("184", "185"),
      ]);
    });

    test("an optional column can be another, or none", async () => {
      const { page, give, press, result, list } = await open({
        version: 2,
        input: { optional: ["note"] },
        columns: { a: "a", note: "note" },
      });
      await give("a,note,remark\n1,x,y\n");
      await page.getByText("Change which column is which").click();
      await list("note (optional)").selectOption("2");
      expect([await press("Use these columns"), await result()]).toEqual(["All done", "a,note\n1,y\n"]);
      await list("note (optional)").selectOption("None");
      expect([await press("Use these columns"), await result()]).toEqual(["All done", "a,note\n1,\n"]);
    });

    test("where the encoding is a guess, it shows the words and asks", async () => {
      const names = `name,n\n${"Müller,1\n".repeat(150_000)}Petrović,1\nŁukasz,1\n`;
      const { give, press, result, text, review } = await open(copying, PHONE);
      expect(await give(iconv.encode(names, "cp1250"))).toBe("Done, but please check the letters");
      expect(await text()).toContain("Petroviæ, £ukasz, Müller");
      await review("encodings");
      expect([await press(/Petrović, Łukasz.*Central European/), (await result()) === names]).toEqual(["All done", true]);
      await give(iconv.encode("name,n\nCæsar,1\n", "cp1252"), "danes.csv");
      expect([await press("Yes, they are right"), await result()]).toEqual(["All done", "name,n\nCæsar,1\n"]);
    });

    test("a header line and a way to read are chosen from what they give", async () => {
      const { page, give, press, result } = await open(copying);
      await give("from,Prague\nname,sum\nDvořák,5.00\nKvětiny,2.00\nTotal,7.00\n");
      await page.getByText("Wrong letters").click();
      await press(/name,sum/);
      expect([await press("Leave it out"), await result()]).toEqual(["All done", "name,sum\nDvořák,5.00\nKvětiny,2.00\n"]);
    });

    test("a dropped file that is no table is refused in everyday words", async () => {
      const { page, verdict, text } = await open(shop);
      await page.evaluate(() => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File(["%PDF-1.7\n%\xe2\xe3\n"], "list.pdf"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
      });
      expect([await verdict(), await text()]).toEqual([
        "This file cannot be used as it is",
        expect.stringContaining("as a CSV file"),
      ]);
    });
  });

  describe("workbooks", () => {
    const header = ["sku", "country", "price"];

    test("a sheet is chosen, and a correction for one leaves the others alone", async () => {
      const sheets = { Notes: [["Read me"]], May: [header, ["A-1", "UK", 1]], June: [header, ["A-2", "UK", 2]] };
      const { give, press, verdict, result, box, list, review } = await open(orders);
      await give(workbookOf(sheets), "orders.xlsx");
      await box(/^country/).fill("FR");
      expect([await press("Use my corrections"), await result()]).toEqual(["All done", "sku,country,price\nA-1,France,1\n"]);
      await list("Sheet").selectOption("June");
      expect(await verdict()).toBe("Nothing usable came out");
      await review("sheets");
    });

    test("a sheet's header line can be chosen", async () => {
      const { page, give, press, result } = await open(copying);
      await give(
        sheetOf([
          ["from", "Prague"],
          ["name", "town"],
          ["Ann", "Brno"],
        ]),
        "list.xlsx",
      );
      await page.getByText("Wrong letters").click();
      expect([await press("name | town"), await result()]).toEqual(["All done", "name,town\nAnn,Brno\n"]);
    });

    test("each error cell must be corrected, and the row's numbers stay numbers", async () => {
      const columns = { a: "a", b: "b", n: ["n", { number: { decimal: ",", thousands: "." } }] };
      const { give, press, result, box } = await open({ version: 2, columns });
      await give(
        sheetOf([
          ["a", "b", "n"],
          [NOT_AVAILABLE, NOT_AVAILABLE, 1.659],
        ]),
        "list.xlsx",
      );
      await box(/^a$/).fill("x");
      expect(await press("Use my corrections")).toBe("Nothing usable came out");
      await box(/^b$/).fill("y");
      expect([await press("Use my corrections"), await result()]).toEqual(["All done", "a,b,n\nx,y,1.659\n"]);
    });

    test("the corrected result is saved as a workbook, unless that would lose a row", async () => {
      const { page, give, press, saved, box } = await open(orders);
      const save = () => page.getByRole("button", { name: "Save as an Excel workbook" }).click();
      await give(ordersOf('A-1,UK,"1,5"'));
      await box(/^country/).fill("DE");
      await press("Use my corrections");
      const [sheet] = (await new ExcelJS.Workbook().xlsx.load(await saved(save))).worksheets;
      expect(sheet.getRow(2).values.slice(1)).toEqual(["A-1", "Germany", 1.5]);
      await give(ordersOf("A-1,DE,1", `A-${"1".repeat(40_000)},DE,1`), "long.csv");
      await save();
      expect(await page.getByText("No workbook was saved").innerText()).toContain("Line 3");
    });
  });

  test("the web target runs under a policy that forbids eval and WebAssembly", async () => {
    await compile(shop, { output: folder.at("mapper.mjs"), target: "web" });
    const files = {
      "/": ["text/html", '<script type="module" src="/app.js"></script>'],
      "/mapper.js": ["text/javascript", folder.read("mapper.mjs")],
      "/app.js": [
        "text/javascript",
        `import { mapStream } from "/mapper.js";
        const wasm = await WebAssembly.compile(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)).then(() => "allowed", () => "forbidden");
        window.result = [wasm, await new Response(mapStream(new Blob([${JSON.stringify(supplier)}]))).text()];`,
      ],
    };
    const server = createServer(({ url }, response) => {
      const [type, body] = files[url] ?? ["text/plain", ""];
      response
        .writeHead(200, { "content-type": `${type}; charset=utf-8`, "content-security-policy": "default-src 'self'" })
        .end(body);
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    const page = await blank();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    const result = await page.evaluate(async () => {
      while (!window.result) await new Promise((resolve) => setTimeout(resolve, 20));
      return window.result;
    });
    server.closeAllConnections();
    server.close();
    expect(result).toEqual(["forbidden", (await folder.csvmap("run", shop, join(ROOT, "examples/shop/supplier.csv"))).out]);
  });
});
