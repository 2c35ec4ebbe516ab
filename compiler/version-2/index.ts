import { show } from "../../runtime/base/show.js";
import type { MappingSpec } from "../../schema/mapping.js";
import { FUNCTIONS } from "../functions/index.js";
import type { Context } from "../language/context.js";
import { rankEntries } from "../names/entries.js";
import type { InputColumns } from "../names/input-columns.js";
import type { Version } from "../names/names.js";
import { checkNumberFormat, listedFormat } from "../numbers/analyse.js";
import { NamedTables } from "../tables/named.js";
import { NameRule } from "./name-rule.js";
import { analyseParams } from "./params.js";
import { waysOfVersion2 } from "./ways.js";

export function version2(context: Context, spec: MappingSpec, input: InputColumns): Version {
  const { places, reporter } = context;
  const { numbers, optional = [] } = spec.input ?? {};
  const params = analyseParams(context, spec.params ?? {});
  const tables = new NamedTables(context, spec.tables ?? {});
  const ways = waysOfVersion2({ functions: FUNCTIONS, tables });
  const ranked = rankEntries(spec, places, () => ways);

  const written = numbers && { decimal: ".", ...listedFormat(numbers) };
  if (numbers && written) {
    checkNumberFormat(written, { report: reporter.report.bind(reporter), at: (key) => places.of(numbers, key) });
    // Text that is not cut from a cell is read plainly, which this makes doubtful.
    context.numbers.conversions.push({ format: written, cells: undefined, column: undefined, span: places.of(numbers) });
  }
  for (const { name } of params)
    if (spec.let && name in spec.let)
      reporter.report("name-clash", places.ofKey(spec.let, name), {
        cause: `${show(name)} is both a parameter and an entry of let`,
      });

  const names = new NameRule({ context, ranked, input, ways, params, optional, written });
  return {
    ranked,
    names,
    async finish() {
      const unused = reporter.hasErrors ? [] : params.filter(({ name }) => !names.usedParams.has(name));
      for (const { name } of unused)
        reporter.report("unused-definition", places.ofKey(spec.params!, name), { what: `the parameter ${show(name)}` });
      await tables.load();
      return { params, numberFormats: context.numbers.settle(reporter, { infers: false }) };
    },
  };
}
