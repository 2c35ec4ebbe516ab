import { type Code, doc, join, js, NOTHING, type Use } from "../code/code.js";

interface Constant {
  readonly name: Code;
  readonly initial: Code;
}

const byName = (left: Constant, right: Constant): number => (left.name.text < right.name.text ? -1 : 1);

/** The constants of one scope, in an order that does not depend on which column asked first. */
export class Declarations {
  /** Each constant needs only those of earlier layers. */
  private readonly layers: Constant[][] = [];
  private readonly layerOf = new Map<Use, number>();
  private readonly functions: Code[] = [];

  add(name: Code, initial: Code): Code {
    const layer = [...initial.uses].reduce((most, use) => Math.max(most, (this.layerOf.get(use) ?? -1) + 1), 0);
    for (const use of name.uses) this.layerOf.set(use, layer);
    this.layers[layer] ??= [];
    this.layers[layer].push({ name, initial });
    return name;
  }

  addFunction(declaration: Code): void {
    this.functions.push(declaration);
  }

  get code(): Code {
    const constants = this.layers.flatMap((layer) => layer.toSorted(byName));
    return join([js`${constants.map(({ name, initial }) => js`const ${name} = ${initial};`)}`, ...this.functions], "\n\n");
  }
}

/** Constants whose values shift with any edit of the mapping. They share a line, so that only that line changes. */
export class ShiftingConstants {
  private readonly constants: Constant[] = [];
  private readonly comment: string;

  constructor(comment: string) {
    this.comment = comment;
  }

  add(name: Code, initial: Code): Code {
    this.constants.push({ name, initial });
    return name;
  }

  /** Declares those that the code uses. */
  declareFor(code: Code): Code {
    const used = this.constants.filter(({ name }) => code.has(name)).map(({ name, initial }) => js`${name} = ${initial}`);
    if (used.length === 0) return NOTHING;
    return js`${doc(this.comment)}
      const ${join(used, ", ")};`;
  }
}
