#!/usr/bin/env node
// Starts the bundled command from V8's code cache, which saves compiling it.
/* eslint-disable @typescript-eslint/no-require-imports */
const { existsSync, readFileSync, renameSync, rmSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const filename = join(__dirname, "cli.cjs");
const cache = join(__dirname, "cli.cache");
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
// The bundle is one function expression in ASCII, for which Latin-1 is the quickest decoding.
const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });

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
script.runInThisContext()(require, __dirname, pathToFileURL(filename).href);
