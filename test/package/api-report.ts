// Describes all that a user's type checker can see of a built package.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import ts from "typescript";

/** The report's section for types that the entry points mention without exporting them. */
const UNNAMED = "not-exported";
const WHOLE_TYPES = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
const DEEPEST_TYPE = 6;
const printer = ts.createPrinter({ removeComments: true });

/** Each entry point of `exports` that has types, by its name after the package's, with its declaration file. */
export function entryPointsOf(root: string): Map<string, string> {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const entries = Object.entries<{ types?: string }>(exports).flatMap(([path, { types }]) => {
    if (!types) return [];
    const names = types.includes("*") ? readdirSync(join(root, types.split("*")[0])) : [""];
    return names.map((name) => [path.slice(1).replace("*", name), resolve(root, types.replace("*", name))] as const);
  });
  return new Map(entries.filter(([, file]) => existsSync(file)));
}

function isHidden(member: ts.ClassElement): boolean {
  const isPrivate = (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private) !== 0;
  return isPrivate || (member.name !== undefined && ts.isPrivateIdentifier(member.name));
}

function publicPart(declaration: ts.Declaration): ts.Node {
  if (ts.isVariableDeclaration(declaration)) return declaration.parent;
  if (!ts.isClassDeclaration(declaration)) return declaration;
  const { modifiers, name, typeParameters, heritageClauses, members } = declaration;
  const shown = members.filter((member) => !isHidden(member));
  return ts.factory.updateClassDeclaration(declaration, modifiers, name, typeParameters, heritageClauses, shown);
}

function tupleParts(tuple: ts.Type, parts: string[]): string[] {
  const { elementFlags } = (tuple as ts.TupleTypeReference).target;
  return parts.map((part, index) => (elementFlags[index] & ts.ElementFlags.Required ? part : `...${part}`));
}

class Reporter {
  private readonly checker: ts.TypeChecker;
  private readonly mentioned = new Set<ts.Symbol>();
  private readonly described = new Set<ts.Symbol>();

  constructor(
    private readonly program: ts.Program,
    private readonly typesFolder: string,
  ) {
    this.checker = program.getTypeChecker();
  }

  entryPoint(file: string): string {
    return this.exportsOf(this.checker.getSymbolAtLocation(this.program.getSourceFile(file) as ts.Node) as ts.Symbol);
  }

  /** To be called last. Describing one of them may mention more. */
  unnamed(): string {
    const texts = [];
    for (const symbol of this.mentioned)
      if (!this.described.has(symbol)) texts.push([symbol.name, this.describe(symbol)]);
    return texts
      .sort((one, other) => (one.join() < other.join() ? -1 : 1))
      .map(([, text]) => text)
      .join("");
  }

  private exportsOf(module: ts.Symbol): string {
    const exported = this.checker.getExportsOfModule(module).sort((one, other) => (one.name < other.name ? -1 : 1));
    return exported
      .map((alias) => {
        const symbol = this.resolved(alias);
        if (symbol.declarations?.some(ts.isSourceFile)) {
          return `namespace ${alias.name} {\n${this.exportsOf(symbol).replace(/^(?=.)/gm, "    ")}}\n`;
        }
        const isTypeOnly =
          symbol.flags & ts.SymbolFlags.Value && alias.declarations?.some(ts.isTypeOnlyExportDeclaration);
        const notes = [isTypeOnly && "as a type only", alias.name !== symbol.name && `as ${alias.name}`].filter(
          Boolean,
        );
        return notes.map((note) => `// ${note}\n`).join("") + this.describe(symbol);
      })
      .join("");
  }

  private resolved(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  private describe(symbol: ts.Symbol): string {
    this.described.add(symbol);
    return (symbol.declarations ?? []).map((declaration) => `${this.textOf(declaration)}\n`).join("");
  }

  private textOf(declaration: ts.Declaration): string {
    const isToolkit = ts.isTypeAliasDeclaration(declaration) && /\bToolkitApi<typeof /.test(declaration.getText());
    if (isToolkit) return this.toolkitText(declaration);
    const node = publicPart(declaration);
    this.noteMentions(node);
    const text = printer.printNode(ts.EmitHint.Unspecified, node, declaration.getSourceFile());
    return text.replace(/^(export )?(declare )?/, "").replace(/import\("[^"]*"\)\./g, "");
  }

  /** A toolkit's type is computed from its declarations, so its members are listed as they come out. */
  private toolkitText(declaration: ts.TypeAliasDeclaration): string {
    const lines = this.checker
      .getTypeAtLocation(declaration)
      .getProperties()
      .map((member) => `    ${member.name}: ${this.spelledOut(this.checker.getTypeOfSymbol(member))};\n`);
    return `type ${declaration.name.text} = {\n${lines.sort().join("")}};`;
  }

  /** Writes out the functions and records that the checker would name by the generic types that make them. */
  private spelledOut(type: ts.Type, depth = 0): string {
    const { checker } = this;
    const spell = (inner: ts.Type): string => this.spelledOut(inner, depth + 1);
    const argumentsOf = (generic: ts.Type) => checker.getTypeArguments(generic as ts.TypeReference).map(spell);
    const [signature] = type.getCallSignatures();
    if (depth > DEEPEST_TYPE) return "…";
    if (signature) {
      const parameters = signature.parameters.map((parameter) => checker.getTypeOfSymbol(parameter));
      const list = parameters.flatMap((one) =>
        checker.isTupleType(one) ? tupleParts(one, argumentsOf(one)) : [spell(one)],
      );
      return `(${list.join(", ")}) => ${signature.typeParameters ? "…" : spell(signature.getReturnType())}`;
    }
    if (type.isTypeParameter()) return spell(checker.getBaseConstraintOfType(type) ?? checker.getUnknownType());
    if (type.isUnion() && !(type.flags & ts.TypeFlags.Boolean)) return type.types.map(spell).sort().join(" | ");
    if (["Array", "ReadonlyArray", "Promise", "Ref"].includes(type.symbol?.name))
      return `${type.symbol.name}<${argumentsOf(type)}>`;
    if (!((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped))
      return checker.typeToString(type, undefined, WHOLE_TYPES);
    const fields = type.getProperties().map((field) => `${field.name}: ${spell(checker.getTypeOfSymbol(field))}`);
    return `{ ${fields.sort().join("; ")} }`;
  }

  private noteMentions(node: ts.Node): void {
    const found = ts.isIdentifier(node) ? this.checker.getSymbolAtLocation(node) : undefined;
    const symbol = found && this.resolved(found);
    if (symbol?.declarations?.some((declaration) => this.isOurTopLevel(declaration))) this.mentioned.add(symbol);
    node.forEachChild((child) => this.noteMentions(child));
  }

  private isOurTopLevel(declaration: ts.Declaration): boolean {
    const { parent } = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
    return parent !== undefined && ts.isSourceFile(parent) && resolve(parent.fileName).startsWith(this.typesFolder);
  }
}

/** By section: one for each entry point, and one for what they mention. */
export function apiReport(root: string): Map<string, string> {
  const entries = entryPointsOf(root);
  const options = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] };
  const reporter = new Reporter(ts.createProgram([...entries.values()], options), resolve(root, "dist/types"));
  const sections = [...entries].map(([name, file]) => [`realmode${name}`, reporter.entryPoint(file)] as const);
  return new Map([...sections, [UNNAMED, reporter.unnamed()]]);
}
