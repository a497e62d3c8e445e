// Checks the shape of src/: a folder imports only from the layers before it, no imports form a circle (type imports and
// lazy ones count too), and no folder holds more files than a reader can take in.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import typescript from "typescript";

/** A file belongs to the longest of these paths that it starts with. */
const LAYERS = [
  ["base/"],
  ["bus/"],
  ["drives/", "formats/"],
  ["cpu/"],
  ["services/"],
  ["devices/", "vga/"],
  ["loader/"],
  ["bios/"],
  ["dos/", "mouse/"],
  ["pc/"],
  ["snapshots/"],
  ["scripting/"],
  ["ts-bindings/"],
  ["sdk/", "mouse-menus/"],
  // Our toolkits use the package's entry points, as anyone's do.
  ["ts-bindings/toolkits/"],
  ["ts-bindings/install.ts"],
  ["node/", "web/"],
  ["cli/"],
];
const MAY_USE_NODE = ["node/", "cli/"];
const MOST_LOOSE_FILES = 15;

const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
/** The source file behind one of the package's own entry points. */
const sourceOf = (name: string): string => exports[name.replace(/^realmode/, ".")]?.["realmode-source"] ?? "";
const problems: string[] = [];

function partOf(file: string): string | undefined {
  const parts = LAYERS.flat().filter((part) => file.startsWith(`src/${part}`));
  return parts.sort((first, second) => second.length - first.length)[0];
}

const layerOf = (file: string): number => LAYERS.findIndex((parts) => parts.includes(partOf(file) ?? ""));

/** The files of src/ that a file imports. */
function checkImports(file: string): string[] {
  if (layerOf(file) < 0) problems.push(`${file} is in no layer`);
  const specifiers = typescript
    .preProcessFile(readFileSync(file, "utf8"))
    .importedFiles.map(({ fileName }) => fileName);
  for (const specifier of specifiers) {
    if (specifier.startsWith("node:") && !MAY_USE_NODE.includes(partOf(file) ?? "")) {
      problems.push(`${file} imports ${specifier}, which browsers lack`);
    }
  }
  const targets = specifiers
    .map((name) => (name.startsWith(".") ? posix.join(posix.dirname(file), name) : sourceOf(name)))
    .map((path) => posix.normalize(path).replace(/\.js$/, ".ts"))
    .filter((path) => path.startsWith("src/"));
  for (const target of targets) {
    if (partOf(target) !== partOf(file) && layerOf(target) >= layerOf(file)) {
      problems.push(`${file} imports ${target}, which is not in an earlier layer`);
    }
  }
  return targets;
}

function checkCircles(imports: ReadonlyMap<string, string[]>): void {
  const checked = new Set<string>();
  const visit = (file: string, importers: string[]): void => {
    if (checked.has(file)) return;
    if (importers.includes(file)) {
      problems.push(`import circle: ${[...importers.slice(importers.indexOf(file)), file].join(" -> ")}`);
      return;
    }
    for (const target of new Set(imports.get(file))) visit(target, [...importers, file]);
    checked.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
}

function checkFolderSizes(files: readonly string[]): void {
  const folders = files.map(posix.dirname);
  for (const folder of new Set(folders)) {
    const count = folders.filter((other) => other === folder).length;
    if (count > MOST_LOOSE_FILES) problems.push(`${folder} holds ${count} source files; group some in a folder`);
  }
}

const files = readdirSync("src", { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => `src/${name.replaceAll("\\", "/")}`);
checkCircles(new Map(files.map((file) => [file, checkImports(file)])));
checkFolderSizes(files);

for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
