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
