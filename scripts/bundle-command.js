// Bundles the command line as two scripts: what every start needs, and what the source imports lazily.
// esbuild splits only ES modules, which Node loads slowly and cannot take from a code cache.
import { build } from "esbuild";
import { readFileSync, writeFileSync } from "node:fs";
import { relative } from "node:path";

const MAIN = "src/cli/main.ts";
/** Those that `require` cannot load, or of which little is used. */
const BUNDLED_PACKAGES = ["fast-png", "valibot"];
const { version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const OPTIONS = {
  bundle: true,
  write: false,
  metafile: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  minifyWhitespace: true,
  lineLimit: 500,
  logLevel: "warning",
  external: Object.keys(dependencies).filter((name) => !BUNDLED_PACKAGES.includes(name)),
  supported: { "dynamic-import": false },
  define: { REALMODE_VERSION: JSON.stringify(version), "import.meta.url": "moduleUrl" },
};

const nameOf = (path) => relative(".", path).replaceAll("\\", "/");
const entry = (lines) => ({ contents: lines.join("\n"), resolveDir: "." });

/** The files that MAIN imports eagerly, at any depth, and those that they import lazily. */
function survey(inputs) {
  const eager = new Set([MAIN]);
  const lazy = new Set();
  for (const file of eager) {
    for (const { path, external, kind } of inputs[file].imports) {
      if (!external) (kind === "dynamic-import" ? lazy : eager).add(path);
    }
  }
  return { eager, lazy: [...lazy].filter((file) => !eager.has(file)) };
}

/** Replaces each file that the other script holds with a reference to it there, and notes which were asked for. */
function borrowing(inputs, files, reference, borrowed = new Set()) {
  const setup = (plugin) => {
    plugin.onResolve({ filter: /./ }, ({ importer, path }) => {
      const file = inputs[nameOf(importer)]?.imports.find(({ original }) => original === path)?.path;
      return files.has(file) ? { path: file, namespace: "borrowed" } : undefined;
    });
    plugin.onLoad({ filter: /./, namespace: "borrowed" }, ({ path }) => {
      borrowed.add(path);
      return { contents: `module.exports = ${reference}(${JSON.stringify(path)});` };
    });
  };
  return { name: "borrow", setup };
}

/** A script is one function expression in ASCII. esbuild escapes strings, but not regular expressions. */
async function writeScript(file, options) {
  const { outputFiles } = await build({ ...OPTIONS, ...options });
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const body = outputFiles[0].text.replace(/[\x80-\uffff]/g, escape);
  writeFileSync(file, `(function (require, __dirname, moduleUrl, halves, importModule) {${body}\n})`);
}

export async function bundleCommand(eagerScript, lazyScript, define) {
  // With lazy imports turned into `require`, the metafile would not tell the two kinds apart.
  const { metafile } = await build({ ...OPTIONS, supported: {}, entryPoints: [MAIN] });
  const { eager, lazy } = survey(metafile.inputs);
  const borrowed = new Set();
  await writeScript(lazyScript, {
    stdin: entry(lazy.map((file) => `halves.loaders["${file}"] = () => require("./${file}");`)),
    plugins: [borrowing(metafile.inputs, eager, "halves.eager.get", borrowed)],
  });
  const offer = (file, index) => `import * as m${index} from "./${file}"; halves.eager.set("${file}", m${index});`;
  await writeScript(eagerScript, {
    define: { ...OPTIONS.define, ...define },
    stdin: entry([`import "./${MAIN}";`, ...[...borrowed].map(offer)]),
    plugins: [borrowing(metafile.inputs, new Set(lazy), "halves.loadLazily")],
  });
}
