import { ts } from "ts-morph";

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const NUMBER = /^-?\d[\d.e]*( (<<|\*\*?|-) \d+)*$/;

function identifiersByName(file: ts.SourceFile): Map<string, ts.Identifier[]> {
  const found = new Map<string, ts.Identifier[]>();
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node) && !found.get(node.text)?.push(node)) found.set(node.text, [node]);
    node.forEachChild(visit);
  };
  visit(file);
  return found;
}

/** Not a property's name, nor another variable's that shadows the constant. */
const isRead = (use: ts.Identifier): boolean => !("name" in use.parent) || use.parent.name !== use;

/**
 * Writes the runtime's numeric constants where they are used, with their names beside them, as TypeScript does for a
 * `const enum`. Minifiers leave top-level constants alone. `rest` is the code after the runtime, which may use them too.
 */
export function inlineNumbers(runtime: string, rest: string): string {
  const file = ts.createSourceFile("runtime.js", runtime, ts.ScriptTarget.Latest, true);
  const identifiers = identifiersByName(file);
  const edits = file.statements.filter(ts.isVariableStatement).flatMap((statement): Edit[] => {
    const [{ name, initializer }] = statement.declarationList.declarations as unknown as [ts.VariableDeclaration];
    const number = initializer?.getText() ?? "";
    const uses = identifiers.get(name.getText())?.filter((use) => use !== name) ?? [];
    if (!(statement.declarationList.flags & ts.NodeFlags.Const) || !NUMBER.test(number) || !uses.every(isRead)) return [];
    const text = `${/^\d+$/.test(number) ? number : `(${number})`} /* ${name.getText()} */`;
    const removal = rest.includes(name.getText()) ? [] : [{ start: statement.getStart(), end: statement.end + 1, text: "" }];
    return [...removal, ...uses.map((use) => ({ start: use.getStart(), end: use.end, text }))];
  });
  return edits
    .sort((left, right) => right.start - left.start)
    .reduce((code, { start, end, text }) => code.slice(0, start) + text + code.slice(end), runtime);
}
