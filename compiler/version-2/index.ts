import { show } from "../../runtime/base/show.js";
import type { MappingSpec } from "../../schema/mapping.js";
import { FUNCTIONS } from "../functions/index.js";
import type { Context } from "../language/context.js";
import { rankEntries } from "../names/entries.js";
import type { Version } from "../names/names.js";
import { checkNumberFormat, listedFormat } from "../numbers/analyse.js";
import { NamedTables } from "../tables/named.js";
import { NameRule } from "./name-rule.js";
import { analyseParams } from "./params.js";
import { waysOfVersion2 } from "./ways.js";

export function version2(context: Context, spec: MappingSpec): Version {
  const { places, reporter } = context;
  const { numbers, optional = [] } = spec.input ?? {};
  const params = analyseParams(context, spec.params ?? {});
  const tables = new NamedTables(context, spec.tables ?? {});
  const ways = waysOfVersion2({ functions: FUNCTIONS, tables });

  const written = numbers && { decimal: ".", ...listedFormat(numbers) };
  if (numbers && written) {
    checkNumberFormat(written, { report: reporter.report.bind(reporter), at: (key) => places.of(numbers, key) });
    // Text that is not cut from a cell is read plainly, which this makes doubtful.
    context.numbers.conversions.push({ format: written, cells: undefined, column: undefined, span: places.of(numbers) });
  }
  const usedParams = new Set<string>();
  return {
    readStage(stage, input) {
      for (const helpers of [stage, ...(stage.rows ?? [])].map((owner) => owner.let ?? {}))
        for (const { name } of params.filter((param) => param.name in helpers))
          reporter.report("name-clash", places.ofKey(helpers, name), {
            cause: `${show(name)} is both a parameter and an entry of let`,
          });
      const ranked = rankEntries(stage, places, () => ways);
      const ofInput = input.earlier ? { optional: [], written: undefined } : { optional, written };
      return { ranked, names: new NameRule({ context, ranked, input, ways, params, usedParams, ...ofInput }) };
    },
    async finish() {
      const unused = reporter.hasErrors ? [] : params.filter(({ name }) => !usedParams.has(name));
      for (const { name } of unused)
        reporter.report("unused-definition", places.ofKey(spec.params!, name), { what: `the parameter ${show(name)}` });
      await tables.load();
      return { params, numberFormats: context.numbers.settle(reporter, { infers: false }) };
    },
  };
}
