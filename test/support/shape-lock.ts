// Holds each stored shape to the text that was recorded for its version.
import type { ExecutionContext } from "ava";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

const FOLDER = "test/snapshots/shapes";

/** With RECORD_SHAPES=1, a version that has no record yet gets one. A record is never overwritten. */
export function assertShapeIsRecorded(t: ExecutionContext, name: string, version: number, text: string): void {
  const fileOf = (one: number) => `${FOLDER}/${name.replaceAll(" ", "-")}.v${one}.txt`;
  const file = fileOf(version);
  if (process.env.RECORD_SHAPES && !existsSync(file)) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `${text}\n`);
  }
  t.false(existsSync(fileOf(version + 1)), `A migration of ${name} has been removed.`);
  if (!t.true(existsSync(file), `Version ${version} of ${name} is new: run this test with RECORD_SHAPES=1.`)) return;
  t.is(`${text}\n`, readFileSync(file, "utf8"), `The stored shape of ${name} has changed: add a migration.`);
}
