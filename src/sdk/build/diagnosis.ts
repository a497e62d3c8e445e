// Explains why a build goes wrong: each name that the compiler or linker missed, and sources that it misreads.
import { namesOf, type AnyToolkit } from "../../ts-bindings/host/toolkit.js";
import { cNameOf, libraryOf, unitOf } from "../outline.js";
import type { Compiler } from "./compiler.js";
import type { Language, Project } from "./project.js";

/** A linker or a batch file may end with status 0 after these. */
const COMPLAINT =
  /^(\S.*[ :])?(fatal|error)\b( \w*\d+ ?)?:|^(Error|Fatal) \S+ \d+:|^Undefined symbol|: unable to open file|^Fixup overflow|^Bad command/im;

const MISSING_NAMES = [
  /Undefined symbol:? '?([\w$@]+\(?)'?.* in module/g, // TLINK
  /Undefined symbol '(\w+)'/g, // Turbo C
  /^([\w$@]+) in file\(s\):/gm, // LINK 3 and 4
  /L2029 ?: '([\w$@]+)'/g, // LINK 5
  /C2065: '(\w+)'/g, // Microsoft C
  /Undefined external \((\w+)\)/g, // Turbo Pascal
];
/** Turbo Pascal shows the line, and a caret beneath the name. */
const UNKNOWN_IDENTIFIER = /Unknown identifier\.\n(.*)\n( *)\^/g;
const MODEL_SYMBOL = /^_?\w+_LIB_for_(\w+)_model$/i;
const FAR_SYMBOL = /^_?needs_far_(\w+)/;

export function reportsError(output: string): boolean {
  return COMPLAINT.test(output.replaceAll("\r", "\n"));
}

function missingNames(output: string): string[] {
  const text = output.replaceAll("\r", "");
  const plain = MISSING_NAMES.flatMap((pattern) => Array.from(text.matchAll(pattern), ([, name]) => name));
  const pointedAt = Array.from(
    text.matchAll(UNKNOWN_IDENTIFIER),
    ([, line, { length }]) => /^\w+/.exec(line.slice(length))?.[0],
  );
  return [...new Set([...plain, ...pointedAt.filter((name) => name !== undefined)])];
}

function namesIn(toolkit: AnyToolkit, language: Language): string[] {
  const constants = Object.keys(toolkit.constants ?? {});
  if (language === "pascal") return [...namesOf(toolkit), ...constants];
  const members = Object.entries({ ...toolkit.routines, ...toolkit.variables });
  const shown = members.filter(([, { hidden, cName }]) => !hidden || cName).map(cNameOf);
  return [...shown, ...Object.keys(toolkit.aliases ?? {}), ...constants];
}

function explain(symbol: string, language: Language, all: readonly AnyToolkit[], used: readonly AnyToolkit[]): string {
  const [, model] = MODEL_SYMBOL.exec(symbol) ?? [];
  if (model) return `the program is compiled for another model than the library; give --model ${model.toLowerCase()}`;
  const [, needsFar] = FAR_SYMBOL.exec(symbol) ?? [];
  if (needsFar) return `${needsFar} takes far pointers; allow the compiler's own keywords, or use the large model`;
  const name = language === "c" ? symbol.replace(/^[_@]|[($].*/g, "") : symbol;
  const spelling = (toolkit: AnyToolkit): string | undefined => {
    const alike = namesIn(toolkit, language).filter((own) => own.toUpperCase() === name.toUpperCase());
    return alike.includes(name) ? name : alike[0];
  };
  const owners = all.filter(spelling);
  const [owner] = [...owners.filter((toolkit) => used.includes(toolkit)), ...owners];
  if (!owner) return `no toolkit has ${name}; it must come from the project's own sources or from another library`;
  const others = owners.filter((toolkit) => toolkit !== owner).map((toolkit) => toolkit.name);
  const fact = `${name} is in the toolkit ${owner.name}${others.length > 0 ? ` (and in ${others.join(", ")})` : ""}`;
  if (language === "pascal") return `${fact}; add ${unitOf(owner)} to the uses clause`;
  if (/^@|\($/.test(symbol)) return `${fact}, with C linkage; put its declaration inside extern "C" { }`;
  if (symbol.startsWith("_") && spelling(owner) !== name) return `${fact}, where it is spelt ${spelling(owner)}`;
  if (!used.includes(owner)) return `${fact}; give --toolkit ${owner.name}, and link with ${libraryOf(owner)}`;
  return `${fact}; include its header, and link with ${libraryOf(owner)}`;
}

/** One line for each name. */
export function explainMissingNames(
  output: string,
  language: Language,
  all: readonly AnyToolkit[],
  used: readonly AnyToolkit[],
): string[] {
  return missingNames(output).map((symbol) => explain(symbol, language, all, used));
}

/** Turbo C 2 ends a line only at CR, so an `#include` silently swallows the rest of a file that has none. */
export function explainLineEnds({ sources }: Project, { title }: Compiler): string | undefined {
  if (!title.startsWith("Turbo C 2")) return undefined;
  const hasUnixLines = (text: string): boolean => text.includes("\n") && !text.includes("\r");
  const names = sources.filter((source) => hasUnixLines(source.text())).map(({ path }) => path.join("\\"));
  if (names.length === 0) return undefined;
  return `${title} misreads lines that end in LF alone; convert ${names.join(", ")} to CR LF, as unix2dos does`;
}
