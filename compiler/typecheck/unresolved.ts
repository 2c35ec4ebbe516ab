// What an import that fails, or a misspelt name, leaves behind is a type that everything fits. So it must be looked for.
import { relative } from "node:path";
import { ts } from "ts-morph";

/** Types can go on for ever, by making new ones of their parameters. */
const DEEPEST = 8;

const isErrorType = (type: ts.Type): boolean =>
  (type.flags & ts.TypeFlags.Any) !== 0 && (type as { intrinsicName?: string }).intrinsicName !== "any";
const isOwn = (node: ts.Node): boolean => !node.getSourceFile().fileName.includes("/node_modules/");

function describe(node: ts.Node): string {
  const file = node.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(node.getStart());
  return `${node.getText().split("\n")[0]} at ${relative(".", file.fileName)}:${line + 1}`;
}

/** Follows the names in the user's own declarations. That also finds what `Omit` or a schema library would swallow. */
function unresolvedName(start: ts.Node, checker: ts.TypeChecker): ts.Node | undefined {
  const declarations = new Set([start]);
  /** A name whose own declaration may show more exactly what is wrong. */
  let suspect: ts.Node | undefined;
  function search(node: ts.Node): ts.Node | undefined {
    if (ts.isBlock(node) || ts.isMethodDeclaration(node)) return undefined;
    const namesType = ts.isTypeReferenceNode(node) || ts.isImportTypeNode(node) || ts.isTypeQueryNode(node);
    const isUnknownType = namesType && !ts.isConstTypeReference(node) && isErrorType(checker.getTypeFromTypeNode(node));
    if (isUnknownType) suspect = node;
    if (!ts.isIdentifier(node)) return node.forEachChild(search);
    const { parent } = node;
    const named = ts.isShorthandPropertyAssignment(parent)
      ? checker.getShorthandAssignmentValueSymbol(parent)
      : checker.getSymbolAtLocation(node);
    const symbol = named && named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
    if (symbol ? checker.isUnknownSymbol(symbol) : ts.isExpressionWithTypeArguments(parent)) return node;
    for (const declaration of symbol?.declarations ?? [])
      if (isOwn(declaration) && !ts.isSourceFile(declaration) && !ts.isModuleDeclaration(declaration))
        declarations.add(declaration);
    return undefined;
  }
  for (const declaration of declarations) {
    const found = search(declaration);
    if (found) return found;
  }
  return suspect;
}

/** Follows the fields and bases of the type itself, into packages too. */
function unresolvedPart(start: ts.Type, checker: ts.TypeChecker): ts.Node | undefined {
  const seen = new Set<ts.Type>();
  function search(type: ts.Type, from: ts.Node | undefined, depth: number): ts.Node | undefined {
    if (isErrorType(type)) return from;
    if (seen.has(type) || depth > DEEPEST || type.getCallSignatures().length > 0) return undefined;
    seen.add(type);
    const bases = (type.symbol?.declarations ?? [])
      .flatMap((node) => (ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node) ? (node.heritageClauses ?? []) : []))
      .flatMap(({ types }) => types);
    const item = checker.isArrayType(type) ? type.getNumberIndexType() : undefined;
    const members = item ? [item] : type.isUnionOrIntersection() ? type.types : [];
    const fields = !item && type.flags & ts.TypeFlags.Object ? type.getProperties() : [];
    const parts = [
      ...members.map((member) => [member, from] as const),
      ...bases.map((base) => [checker.getTypeAtLocation(base), base] as const),
      ...fields.map((field) => [checker.getTypeOfSymbol(field), field.declarations?.[0] ?? from] as const),
    ];
    for (const [part, node] of parts) {
      const found = search(part, node, depth + 1);
      if (found) return found;
    }
    return undefined;
  }
  return search(start, undefined, 0);
}

/** A part of the aliased type that cannot be resolved, with its place. */
export function findUnresolved(alias: ts.TypeAliasDeclaration, checker: ts.TypeChecker): string | undefined {
  const found = unresolvedName(alias.type, checker) ?? unresolvedPart(checker.getTypeFromTypeNode(alias.type), checker);
  return found && describe(found);
}
