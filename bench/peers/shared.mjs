import { dirname, join } from "node:path";

export const [workload, input, output, secondOutput] = process.argv.slice(2);
export const delimiter = ["quoted", "ledger"].includes(workload) ? ";" : ",";
export const productsFile = join(dirname(input), "products-500000.csv");
export const COUNTRIES = new Map(
  Object.entries({
    DE: "Germany",
    FR: "France",
    NL: "Netherlands",
    PL: "Poland",
    IT: "Italy",
    ES: "Spain",
    SE: "Sweden",
    DK: "Denmark",
    AT: "Austria",
    BE: "Belgium",
  }),
);
export const LEFT_OUT = ["c3", "c50", "c51", "c120", "c299"];

/** A country, its region and its duty. */
export const REGIONS =
  "DE,Central,0.19 AT,Central,0.20 PL,East,0.23 CZ,East,0.21 FR,West,0.20 NL,West,0.21 IT,South,0.22 ES,South,0.21"
    .split(" ")
    .map((row) => row.split(","));
