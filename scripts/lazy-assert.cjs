// Stands in for Node's `assert` in the bundled yargs, which uses these two only. The real one takes long to load.
/* eslint-disable @typescript-eslint/no-require-imports */
exports.strictEqual = (actual, expected, message) =>
  Object.is(actual, expected) || require("node:assert").strictEqual(actual, expected, message);
exports.notStrictEqual = (actual, expected, message) =>
  !Object.is(actual, expected) || require("node:assert").notStrictEqual(actual, expected, message);
