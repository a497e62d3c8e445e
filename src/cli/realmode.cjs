#!/usr/bin/env node
// Starts the bundled command from V8's code cache, which saves compiling it.
/* eslint-disable @typescript-eslint/no-require-imports, @typescript-eslint/explicit-function-return-type */
const { existsSync, readFileSync, renameSync, rmSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const cache = join(__dirname, "cli.cache");
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = compile("cli.cjs", cachedData);

/** Through this, the modules of each script reach those of the other: see scripts/bundle-command.js. */
const halves = {
  eager: new Map(),
  loaders: {},
  loadLazily(file) {
    if (!(file in this.loaders)) run(compile("cli-lazy.cjs"));
    return this.loaders[file]();
  },
};

/** The scripts are ASCII, for which Latin-1 is the quickest decoding. */
function compile(name, cachedData) {
  const filename = join(__dirname, name);
  return new Script(readFileSync(filename, "latin1"), { filename, cachedData });
}

function run(compiled) {
  compiled.runInThisContext()(require, __dirname, pathToFileURL(__filename).href, halves, (url) => import(url));
}

/** A cache suits one version of Node with one set of flags. Made after a run, it has the functions that runs need. */
function renewCache() {
  const partial = `${cache}.${process.pid}`;
  try {
    writeFileSync(partial, script.createCachedData());
    renameSync(partial, cache);
  } catch {
    // A read-only installation only starts more slowly.
    if (existsSync(partial)) rmSync(partial);
  }
}

if ((!cachedData || script.cachedDataRejected) && process.argv[2] === "run") {
  process.on("exit", (status) => status === 0 && renewCache());
}
run(script);
