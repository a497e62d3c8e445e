// Assembles the firmware and the small guest programs: npm run assemble -- [--check] [FOLDER ...]
//
// firmware/NAME/NAME.asm becomes firmware/NAME/image.ts. Any other .asm file becomes a .com file beside it, unless a
// line "; output: FILE" names another file, or "; output: none" leaves it to the test that uses it.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";

const scratch = mkdtempSync(join(tmpdir(), "realmode-assemble-"));
const binaryFile = join(scratch, "output.bin");
const mapFile = join(scratch, "output.map");

function nasm(source: string): Buffer {
  const includes = [dirname(source), "firmware", "test/support"].flatMap((folder) => ["-I", `${folder}/`]);
  const map = ["--before", `[map all ${mapFile}]`];
  execFileSync("nasm", ["-f", "bin", ...includes, ...map, "-o", binaryFile, source], { stdio: "inherit" });
  return readFileSync(binaryFile);
}

/** The labels of the last assembly, local ones apart, as lines of an object literal. */
function labelLines(map: string): string[] {
  return [...map.matchAll(/^ +[0-9A-F]+ +([0-9A-F]+) +([A-Za-z]\w*)$/gm)].map(
    ([, offset, name]) => `    ${name}: 0x${offset.toLowerCase()},`,
  );
}

function imageModule(source: string): Buffer {
  const base64Lines =
    nasm(source)
      .toString("base64")
      .match(/.{1,108}/g) ?? [];
  const map = readFileSync(mapFile, "utf8");
  const origin = /Program origin -+\s+([0-9A-F]+)/.exec(map)?.[1] ?? "0";
  const segment = /^([0-9A-F]+) +IMAGE_SEGMENT$/m.exec(map)?.[1] ?? "0";
  const lines = [
    `// Assembled from ${basename(source)} by \`npm run assemble\`. Do not edit.`,
    "export const image = {",
    `  name: "${basename(source, ".asm")}",`,
    `  segment: 0x${parseInt(segment, 16).toString(16)},`,
    `  origin: 0x${parseInt(origin, 16).toString(16)},`,
    "  labels: {",
    ...labelLines(map),
    "  },",
    "  base64:",
    base64Lines.map((line) => `    "${line}"`).join(" +\n") + ",",
    "};\n",
  ];
  return Buffer.from(lines.join("\n"));
}

function assemble(source: string): { target: string; bytes: Buffer } | undefined {
  const name = basename(source, ".asm");
  if (dirname(source) === join("firmware", name)) {
    return { target: join(dirname(source), "image.ts"), bytes: imageModule(source) };
  }
  const output = /^; output: (\S+)/m.exec(readFileSync(source, "latin1"))?.[1] ?? `${name}.com`;
  return output === "none" ? undefined : { target: join(dirname(source), output), bytes: nasm(source) };
}

const checkOnly = process.argv.includes("--check");
const chosen = process.argv.slice(2).filter((argument) => argument !== "--check");
const sources = (chosen.length > 0 ? chosen : ["firmware", "test", "examples", "bench"])
  .filter((folder) => existsSync(folder))
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)))
  .filter((path) => path.endsWith(".asm"));

try {
  for (const source of sources) {
    const result = assemble(source);
    if (!result || (existsSync(result.target) && readFileSync(result.target).equals(result.bytes))) continue;
    if (checkOnly) {
      console.error(`${result.target} does not match ${source}; run \`npm run assemble\``);
      process.exitCode = 1;
    } else {
      writeFileSync(result.target, result.bytes);
      console.log(`wrote ${result.target}`);
    }
  }
} finally {
  rmSync(scratch, { recursive: true });
}
