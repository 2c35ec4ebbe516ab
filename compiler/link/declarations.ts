import { posix } from "node:path";
import { ts } from "ts-morph";
import { readRuntimeFile } from "../package-root.js";

/** A name at the top level of a runtime module, which is given without its ending. */
export interface Origin {
  readonly module: string;
  readonly name: string;
}

/** A place where a top-level name stands, as an offset in its statement's text. */
export interface Mention extends Origin {
  readonly start: number;
  /** What is written there, which an import may have made another name. */
  readonly written: string;
  /** It is a key too, as in `{ heap }`. */
  readonly isShorthand: boolean;
}

/** A top-level statement. One that declares nothing is there for its effect. */
export interface Declaration {
  readonly names: readonly string[];
  readonly comments: string;
  /** Without `export`. */
  readonly text: string;
  readonly mentions: readonly Mention[];
  /** The names that it expects no other module to have taken, such as those of globals. */
  readonly reserved: ReadonlySet<string>;
}

/** In a copy the linter is off, and Biome warns of an exception that it does not need. */
const LINT_EXCEPTION = /(?<=\/\/ )biome-ignore \S+ /g;

function boundNames(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

function declaredNames(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
  return declaresName(statement) && statement.name ? [statement.name.text] : [];
}

function declaresName(node: ts.Node) {
  return (
    ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node)
  );
}

function modifierOf(statement: ts.Statement, kind: ts.ModifierSyntaxKind): ts.Modifier | undefined {
  return ts.canHaveModifiers(statement) ? ts.getModifiers(statement)?.find((some) => some.kind === kind) : undefined;
}

function importsOf(file: ts.SourceFile, module: string): [string, Origin][] {
  return file.statements.flatMap((statement) => {
    const isImport = ts.isImportDeclaration(statement);
    if (!isImport && !ts.isExportDeclaration(statement) && !ts.isExportAssignment(statement)) return [];
    const bindings = isImport ? statement.importClause?.namedBindings : undefined;
    if (!isImport || !bindings || !ts.isNamedImports(bindings))
      throw new Error(`The runtime can only import by name, and export where it declares. See ${module}: ${statement.getText()}`);
    const from = posix.join(posix.dirname(module), statement.moduleSpecifier.getText().slice(1, -'.js"'.length));
    return bindings.elements.map(({ name, propertyName = name }): [string, Origin] => [
      name.text,
      { module: from, name: propertyName.text },
    ]);
  });
}

/** What an identifier does: it declares a variable or a type, refers to one, or is a key or a label. */
function roleOf(identifier: ts.Identifier): "declares" | "refers" | "other" {
  const { parent } = identifier;
  if (ts.isShorthandPropertyAssignment(parent)) return "refers";
  if ("name" in parent && parent.name === identifier) {
    const isVariable = ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isBindingElement(parent);
    const isNamedExpression = ts.isFunctionExpression(parent) || ts.isClassExpression(parent);
    return isVariable || isNamedExpression || ts.isTypeParameterDeclaration(parent) || declaresName(parent) ? "declares" : "other";
  }
  if (ts.isBindingElement(parent) && parent.propertyName === identifier) return "other";
  if (ts.isQualifiedName(parent) && parent.right === identifier) return "other";
  return "label" in parent && parent.label === identifier ? "other" : "refers";
}

function isShorthand(identifier: ts.Identifier): boolean {
  const { parent } = identifier;
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name === identifier;
  if (!ts.isBindingElement(parent) || parent.name !== identifier) return false;
  return ts.isObjectBindingPattern(parent.parent) && !parent.propertyName && !parent.dotDotDotToken;
}

/** A local that hides a top-level name counts as a mention too. Renaming both alike keeps the meaning, and needs no scopes. */
function describe(statement: ts.Statement, source: string, topLevel: ReadonlyMap<string, Origin>): Declaration {
  const exportKeyword = modifierOf(statement, ts.SyntaxKind.ExportKeyword);
  const start = exportKeyword ? exportKeyword.end + 1 : statement.getStart();
  const mentions: Mention[] = [];
  const others = { declares: new Set<string>(), refers: new Set<string>() };
  const visit = (node: ts.Node): void => {
    if (!ts.isIdentifier(node)) return void ts.forEachChild(node, visit);
    const role = roleOf(node);
    if (role === "other") return;
    const origin = topLevel.get(node.text);
    if (origin) mentions.push({ ...origin, start: node.getStart() - start, written: node.text, isShorthand: isShorthand(node) });
    else others[role].add(node.text);
  };
  visit(statement);
  const globals = [...others.refers].filter((name) => !others.declares.has(name));
  const aliased = mentions.filter(({ name, written }) => name !== written).map(({ name }) => name);
  return {
    names: declaredNames(statement),
    comments: source.slice(statement.pos, statement.getStart()).trimStart(),
    text: source.slice(start, statement.end),
    mentions,
    reserved: new Set([...globals, ...aliased]),
  };
}

function parse(module: string): Declaration[] {
  const source = readRuntimeFile(`${module}.ts`).replace(LINT_EXCEPTION, "");
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const file = ts.createSourceFile(`${module}.ts`, source, options, true);
  // `declare` only gives a type to a global, and two modules may give it different ones.
  const statements = file.statements.filter(
    (statement) => !ts.isImportDeclaration(statement) && !modifierOf(statement, ts.SyntaxKind.DeclareKeyword),
  );
  const own = statements.flatMap(declaredNames).map((name): [string, Origin] => [name, { module, name }]);
  const topLevel = new Map([...importsOf(file, module), ...own]);
  return statements.map((statement) => describe(statement, source, topLevel));
}

const parsed = new Map<string, readonly Declaration[]>();

export function declarationsOf(module: string): readonly Declaration[] {
  if (!parsed.has(module)) parsed.set(module, parse(module));
  return parsed.get(module)!;
}
