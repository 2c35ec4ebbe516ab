import { helpers, js } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { CURRENT } from "../language/basics.js";
import { whenFilled } from "../language/known.js";
import { warnOfEscape } from "../language/literal-text.js";
import { defineTransformer } from "../language/transformer.js";

const { makeList } = helpers("memory/lists", "makeList");
const { filledPieces } = helpers("values/pieces", "filledPieces");

export const listOfPieces = defineTransformer("list", {
  description:
    "Cuts the value at each `separator`, trims each piece, runs `valueTransformers` on those that are not blank, drops blanks, and joins the rest. " +
    "As a column's last transformer it gives an array in JSON and in row objects, whose items have the type of its own chain. A blank gives an empty array.",
  examples: [
    {
      yaml: '{ list: { separator: "|", outSeparator: ", ", valueTransformers: [titleCase] } }',
      rows: [["red | dark blue||", "Red, Dark Blue"]],
    },
  ],
  async analyse({ separator, outSeparator = separator, valueTransformers = [] }, scope) {
    warnOfEscape(separator, scope.at("separator"), scope.context);
    if (outSeparator !== separator) warnOfEscape(outSeparator, scope.at("outSeparator"), scope.context);
    const { written } = scope.input.origin ?? {};
    const cut = written && { origin: { written } };
    const piece = await scope.chain(valueTransformers, { input: { ...cut, column: scope.input.column, isFilled: true } });
    scope.context.hasLists = true;
    const item = piece.known.type ?? { name: "string", literals: whenFilled(piece.known).literals };
    return { data: { separator, outSeparator }, args: [piece], known: { type: { name: "list", item } } };
  },
  emit({ data: { separator, outSeparator }, args: [piece] }, value, out) {
    const pieces = js`${filledPieces}(${heap}, ${value}, ${out.text(separator)})`;
    if (piece!.op === CURRENT) return js`${value} = ${makeList}(${heap}, ${pieces}, ${out.text(outSeparator)});`;
    const [items, index] = [out.locals.exact("items"), out.locals.exact("item")];
    const { statements, result } = out.evaluate(piece!, js`${items}[${index}]!`, "piece");
    return js`const ${items} = ${pieces};
      for (let ${index} = 0; ${index} < ${items}.length; ${index}++) {
        ${statements}
        ${items}[${index}] = ${result};
      }
      ${value} = ${makeList}(${heap}, ${items}, ${out.text(outSeparator)});`;
  },
});
