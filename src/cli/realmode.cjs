#!/usr/bin/env node
// Starts the bundled command from V8's code cache, which saves compiling it.
/* eslint-disable @typescript-eslint/no-require-imports, @typescript-eslint/explicit-function-return-type */
const { existsSync, readFileSync, renameSync, rmSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

/** Through this, the modules of each script reach those of the other: see scripts/bundle-command.js. */
const halves = {
  eager: new Map(),
  loaders: {},
  loadLazily(file) {
    if (!(file in this.loaders)) run("cli-lazy");
    return this.loaders[file]();
  },
};

function run(name) {
  const [filename, cache] = [".cjs", ".cache"].map((extension) => join(__dirname, name + extension));
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  // The scripts are ASCII, for which Latin-1 is the quickest decoding.
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  if ((!cachedData || script.cachedDataRejected) && process.argv[2] === "run") {
    process.on("exit", (status) => status === 0 && renewCache(script, cache));
  }
  script.runInThisContext()(require, __dirname, pathToFileURL(__filename).href, halves, (url) => import(url));
}

/** A cache suits one version of Node with one set of flags. Made after a run, it has the functions that runs need. */
function renewCache(script, cache) {
  const partial = `${cache}.${process.pid}`;
  try {
    writeFileSync(partial, script.createCachedData());
    renameSync(partial, cache);
  } catch {
    // A read-only installation only starts more slowly.
    if (existsSync(partial)) rmSync(partial);
  }
}

run("cli");
