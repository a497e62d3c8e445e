#!/usr/bin/env node
// Starts cli.cjs from V8's code cache, which saves compiling it. V8 ignores a cache that another version made.
/* eslint-disable @typescript-eslint/no-require-imports */
const { existsSync, readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const filename = join(__dirname, "cli.cjs");
const cache = join(__dirname, "cli.cache");
// The bundle is ASCII, for which Latin-1 is the quickest decoding.
const source = `(function (require, module, __dirname, moduleUrl, importModule) {${readFileSync(filename, "latin1")}\n})`;
const script = new Script(source, { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
if (process.env.REALMODE_WRITE_CODE_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(require, module, __dirname, pathToFileURL(filename).href, (url) => import(url));
