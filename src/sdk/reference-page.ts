import type { Routine } from "../ts-bindings/host/routine.js";
import type { AnyToolkit } from "../ts-bindings/host/toolkit.js";
import { cPrototype, withoutMacros } from "./c/headers.js";
import { baseName, definitionsOf, headersOf, libraryOf, unitOf } from "./outline.js";
import { PascalNames } from "./pascal/names.js";

const LONGEST_LINE = 120;
const FOR_TURBO_PASCAL_4 = /\{\$IFDEF VER40\} Pointer \{\$ELSE\} (.*?) \{\$ENDIF\}/g;

function code(text: string): string {
  return `\`${text}\``;
}

function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return rows.length > 0 ? [head, head.map(() => "---"), ...rows].map(line).join("\n") : "";
}

function wrap(text: string, indent = ""): string {
  const lines = text.replace(/\s+/g, " ").match(new RegExp(`\\S.{0,${LONGEST_LINE - 3}}(?= |$)|\\S+`, "g"));
  return (lines ?? []).join(`\n${indent}`);
}

function chapter(title: string, body: string): string {
  return body && `## ${title}\n\n${body}`;
}

/** In Markdown, in Pascal's notation if the toolkit names a unit and in C's otherwise. */
export function referencePage(toolkit: AnyToolkit, hasOwnSdk = true): string {
  const names = toolkit.unit === undefined ? undefined : new PascalNames(toolkit);
  const signature = (entry: [string, Routine]): string =>
    code(names ? names.heading(...entry) : cPrototype(toolkit, entry, new Set()));
  const routines = Object.entries(toolkit.routines)
    .filter(([, { hidden }]) => !hidden)
    .map((entry) => [signature(entry), entry[1].summary, ["task", "waiting"].includes(entry[1].kind) ? "yes" : ""]);
  const variables = Object.entries(toolkit.variables ?? {})
    .filter(([, { hidden }]) => !hidden)
    .map(([name, { type, summary }]) => [code(names ? `${name}: ${type.pascal}` : type.c(name)), summary]);
  const types = definitionsOf(toolkit).flatMap(({ c, pascal }) => (names ? pascal : c) || []);
  const constants = Object.entries(toolkit.constants ?? {}).map(
    ([name, value]) => `${code(name)} ${JSON.stringify(value)}`,
  );
  const aliases = Object.entries(toolkit.aliases ?? {}).map(([alias, name]) => `${code(alias)} is ${code(name)}`);
  const base = baseName(toolkit);
  const linkFiles = [libraryOf(toolkit), ...Object.keys(toolkit.sdk?.objectFiles ?? {})];
  const units = [unitOf(toolkit), ...(toolkit.sdk?.unitAliases ?? [])];
  const originals = Object.entries(toolkit.sdk?.libraries ?? {}).map(
    ([name, model]) => code(name) + (model === "any" ? "" : ` (${model})`),
  );
  const files = [
    ["C", [...[...headersOf(toolkit), ...linkFiles].map(code), ...originals].join(", ")],
    ["Pascal", units.map((unit) => code(`uses ${unit};`)).join(" or ")],
    ...(toolkit.sdk?.units ? [["Pascal, in parts", Object.keys(toolkit.sdk.units).map(code).join(", ")]] : []),
    ["NASM", code(`${base}.inc`)],
    ["TypeScript", code(`import { open } from "realmode/toolkits/${toolkit.name}"`)],
  ];
  const parts = [
    `# ${toolkit.title}\n\n<!-- Written from the declarations by \`npm run reference\`. -->`,
    toolkit.about?.trim(),
    hasOwnSdk && table(["From", "Use"], files),
    chapter("Readings", (toolkit.readings ?? []).map((reading) => `- ${wrap(reading, "  ")}`).join("\n")),
    chapter("Routines", table(["Routine", "What it does", "Promise"], routines)),
    chapter("Other spellings", wrap(aliases.join("; "))),
    chapter("Variables", table(["Variable", "What it holds"], variables)),
    chapter("Types", types.length > 0 ? `\`\`\`${names ? "pascal" : "c"}\n${types.join("\n")}\n\`\`\`` : ""),
    chapter("Constants", wrap(constants.join(", "))),
  ];
  return `${withoutMacros(parts.filter(Boolean).join("\n\n")).replace(FOR_TURBO_PASCAL_4, "$1")}\n`;
}
