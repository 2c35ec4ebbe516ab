import { type Code, join, js, NOTHING } from "../code/code.js";
import { Namer } from "../code/namer.js";
import { batch } from "../code/symbols.js";
import type { BatchEmitter, Expr } from "../language/expression.js";
import type { Read } from "../language/values.js";
import type { ModuleWriter } from "./module-writer.js";

/** A longer call gets a statement of its own, so that lines stay readable. */
const LONGEST_UNNAMED = 50;

/** Writes the calls of kernels that work out expressions for a whole batch. */
export class BatchWriter implements BatchEmitter {
  readonly row: ModuleWriter;
  /** The code that gives each aggregate's results. */
  readonly totals: Code[] = [];
  locals = new Namer();
  given = NOTHING;
  /** What is to come before the statement that is being written. A declaration is left out if nothing uses it. */
  private readonly statements: { readonly code: Code; readonly vector?: string }[] = [];
  private names = new Map<string, Code>();
  private hints = new Set<string>();

  constructor(row: ModuleWriter) {
    this.row = row;
  }

  vector(expr: Expr, current: Code = this.text(null)): Code {
    const vector = expr.op.kernel!(expr as Expr<never>, current, this);
    return vector.text.length > LONGEST_UNNAMED ? this.named(vector, `${this.row.subject} ${expr.op.name}`) : vector;
  }

  named(vector: Code, hint = this.row.subject): Code {
    if (/^\w+$/.test(vector.text)) return vector;
    if (!this.names.has(vector.text)) {
      const { subject } = this.row;
      // A number would tell the two apart as well, but would shift when a column is added.
      const name = this.locals.camel(this.hints.has(hint) && !hint.startsWith(subject) ? `${subject} ${hint}` : hint, "Vector");
      this.hints.add(hint);
      this.names.set(vector.text, name);
      this.statements.push({ code: js`const ${name} = ${vector};`, vector: vector.text });
    }
    return this.names.get(vector.text)!;
  }

  text(value: string | null): Code {
    return js`${batch}.constant(${this.row.text(value)})`;
  }

  read(read: Read): Code {
    const { input, otherwise, word } = read;
    if (input === undefined)
      return word === undefined ? js`${batch}.constant(${this.row.read(read)})` : js`${batch}.stored(${this.row.slots.word(word)})`;
    const at = this.row.offset(input);
    const column = js`${batch}.column(${at})`;
    const fallback = otherwise ? this.read(otherwise) : column;
    return fallback.text === column.text ? column : js`(${at} >= 0 ? ${column} : ${fallback})`;
  }

  /** Gives a statement after those that name its vectors. */
  statement(write: () => Code): Code {
    let all = write();
    for (const { code, vector } of this.statements.splice(0).reverse()) {
      if (vector === undefined || all.has(this.names.get(vector)!)) all = join([code, all], "\n");
      else this.names.delete(vector);
    }
    return all;
  }

  /** The same for the body of an `if`, whose names later statements cannot use. */
  block(write: () => Code): Code {
    const { names, hints, locals } = this;
    Object.assign(this, { names: new Map(names), hints: new Set(hints), locals: locals.inner() });
    const body = this.statement(write);
    Object.assign(this, { names, hints, locals });
    return body;
  }

  freeVectors(): Code {
    this.names = new Map();
    return js`${batch}.freeVectors();`;
  }

  /** Within a `statement`, adds one that comes before it. */
  add(statement: Code): void {
    this.statements.push({ code: statement });
  }
}
