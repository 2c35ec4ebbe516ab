// Fits a bundle's runtime to its one mapping, in ways that no minifier can see are safe.
import { ts } from "ts-morph";

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Each identifier in the runtime, by its name. */
type Uses = ReadonlyMap<string, readonly ts.Identifier[]>;

const NUMBER = /^-?\d[\d.e]*( (<<|\*\*?|-) \d+)*$/;

/**
 * Optional members, by their owners. The runtime may read no other property by these names.
 * One that nothing in a bundle gives is known to be undefined there.
 */
const HOOKS = Object.values({
  program: ["rules", "layOut", "findDemand", "checkOpenCopies", "skipTitles", "holdGroups", "waits", "prepare", "tableBytes"],
  itsParts: ["type", "hint", "isOpen", "passOver", "release"],
  host: ["addBatchScanner", "byteText", "encodeLong", "nextTurn", "unpack", "unpackWhole"],
  reader: ["scanBatch"],
}).flat();

const indentOf = (node: ts.Node): number => node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).character;
const replacing = (node: ts.Node, text: string): Edit => ({ start: node.getStart(), end: node.end, text });
/** esbuild gives each statement lines of its own. */
const removing = (statement: ts.Node): Edit => ({
  start: statement.getStart() - indentOf(statement),
  end: statement.end + 1,
  text: "",
});
const isNameOf = (parent: ts.Node, use: ts.Identifier): boolean => "name" in parent && parent.name === use;

function usesIn(file: ts.SourceFile): Uses {
  const uses = new Map<string, ts.Identifier[]>();
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node) && !uses.get(node.text)?.push(node)) uses.set(node.text, [node]);
    node.forEachChild(visit);
  };
  visit(file);
  return uses;
}

/** Writes a numeric constant where it is used, with its name beside it, as TypeScript does for a `const enum`. */
function inlineNumber(statement: ts.VariableStatement, uses: Uses, rest: string): Edit[] {
  const { name, initializer } = statement.declarationList.declarations[0]!;
  const number = initializer?.getText() ?? "";
  const reads = uses.get(name.getText())?.filter((use) => use !== name) ?? [];
  const isConstant = statement.declarationList.flags & ts.NodeFlags.Const && NUMBER.test(number);
  if (!isConstant || reads.some((use) => isNameOf(use.parent, use))) return [];
  const text = `${/^\d+$/.test(number) ? number : `(${number})`} /* ${name.getText()} */`;
  return [...(rest.includes(name.getText()) ? [] : [removing(statement)]), ...reads.map((use) => replacing(use, text))];
}

/** Takes out an expression whose value is known, with as much around it as that settles. */
function fold(node: ts.Node, value: undefined | boolean): Edit {
  const { parent } = node;
  const leaving = (kept: ts.Node): Edit => ({ start: parent.getStart(), end: kept.getStart(), text: "" });
  if (ts.isOptionalChain(parent) && parent.expression === node) return fold(parent, value);
  if (ts.isPrefixUnaryExpression(parent) && parent.operator === ts.SyntaxKind.ExclamationToken) return fold(parent, !value);
  if (ts.isExpressionStatement(parent) && ts.isBlock(parent.parent)) return removing(parent);
  if (!value && ts.isConditionalExpression(parent) && parent.condition === node) return leaving(parent.whenFalse);
  if (!value && ts.isIfStatement(parent) && ts.isBlock(parent.parent))
    return parent.elseStatement ? leaving(parent.elseStatement) : removing(parent);
  const operator = ts.isBinaryExpression(parent) && parent.left === node && parent.operatorToken.getText();
  if (operator === "&&" && !value) return fold(parent, value);
  if (operator === "&&" || (operator === "||" && !value) || (operator === "??" && value === undefined))
    return leaving((parent as ts.BinaryExpression).right);
  return replacing(node, String(value));
}

function dropHook(name: string, uses: Uses, rest: string): Edit[] {
  const members = uses.get(name)?.flatMap((use) => (isNameOf(use.parent, use) ? use.parent : [])) ?? [];
  const reads = members.filter(ts.isPropertyAccessExpression);
  const isAssigned = ({ parent }: ts.Node): boolean =>
    ts.isBinaryExpression(parent) && parent.operatorToken.kind >= ts.SyntaxKind.FirstAssignment;
  const isGiven = new RegExp(`\\b${name}\\b`).test(rest) || members.some(ts.isObjectLiteralElement) || reads.some(isAssigned);
  return isGiven ? [] : reads.map((read) => fold(read, undefined));
}

/** `rest` is the code after the runtime, which may use its constants and give its hooks. */
export function specialise(runtime: string, rest: string): string {
  const file = ts.createSourceFile("runtime.js", runtime, ts.ScriptTarget.Latest, true);
  const uses = usesIn(file);
  const edits = [
    ...file.statements.filter(ts.isVariableStatement).flatMap((statement) => inlineNumber(statement, uses, rest)),
    ...HOOKS.flatMap((name) => dropHook(name, uses, rest)),
  ].sort((left, right) => left.start - right.start || right.end - left.end);
  let [code, done] = ["", 0];
  for (const { start, end, text } of edits) {
    // It lies inside an earlier edit.
    if (start < done) continue;
    code += runtime.slice(done, start) + text;
    done = end;
  }
  return code + runtime.slice(done);
}
