// Bundles the player for browsers: a folder that any web server can give out as it is.
import { build } from "esbuild";
import { copyFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const SITE = "src/web/site";
const SEVEN_ZIP = dirname(createRequire(import.meta.url).resolve("7z-wasm"));

/** 7z-wasm imports this under Node alone, but the bundler of a site that embeds the player would stop at it. */
const withoutNode = {
  name: "without-node",
  setup(plugin) {
    plugin.onResolve({ filter: /^module$/ }, ({ path }) => ({ path, namespace: "absent" }));
    plugin.onLoad({ filter: /./, namespace: "absent" }, () => ({ contents: "module.exports = {};" }));
  },
};

/** `sharedEntries` are those that the package has under Node too. */
export async function bundleWeb(outdir, sharedEntries, define) {
  const options = {
    bundle: true,
    format: "esm",
    target: "es2022",
    minify: true,
    logLevel: "warning",
    loader: { ".css": "text" },
    outdir,
    define,
  };
  // Each of the page's two is whole, because the worker's address is relative to the file that holds it.
  await build({ ...options, entryPoints: { index: "src/web/index.ts", site: `${SITE}/site.ts` } });
  await build({
    ...options,
    entryPoints: {
      ...sharedEntries,
      worker: "src/web/worker/index.ts",
      "default-worker": "src/web/worker/default-worker.ts",
    },
    splitting: true,
    chunkNames: "chunks/[name]-[hash]",
    plugins: [withoutNode],
  });
  for (const name of readdirSync(SITE).filter((own) => !own.endsWith(".ts"))) {
    copyFileSync(join(SITE, name), join(outdir, name));
  }
  copyFileSync(join(SEVEN_ZIP, "7zz.wasm"), join(outdir, "chunks/7zz.wasm"));
  for (const name of ["License.txt", "unRarLicense.txt"]) {
    copyFileSync(join(SEVEN_ZIP, name), join(outdir, `chunks/7zz-${name}`));
  }
}
