// Targets that restore a mangled snapshot or play a mangled recording.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { versionOf } from "../../src/base/stored/format.js";
import { unpack, type FileFormat } from "../../src/snapshots/container.js";
import { encodePlainData } from "../../src/snapshots/plain-data.js";
import { RECORDING } from "../../src/snapshots/recording/saved-recording.js";
import { SNAPSHOT } from "../../src/snapshots/saved-machine.js";
import { launch } from "../../src/node/launch.js";
import type { Dice } from "./dice.js";
import { once, RUN_ODDS, stockImage } from "./files.js";
import type { Sandbox } from "./sandbox.js";

const ODD_VALUES = [null, undefined, -1, 0, 0.5, 1e9, 2 ** 53, NaN, Infinity, true, "", "..", "../SECRET.TXT", [], {}];

const originals = once(async (sandbox: Sandbox): Promise<Record<"snapshot" | "recording", Uint8Array>> => {
  const record = join(sandbox.drive, "run.recording");
  const drives = {
    C: { "TALLY.COM": readFileSync("examples/testing/tally.com"), "DIR/A.TXT": "text" },
    A: sandbox.write("A.IMG", stockImage()),
  };
  const machine = await launch({
    drives,
    exec: ["TALLY", "COPY DIR\\A.TXT A:"],
    date: "1994-06-01T12:00",
    speed: 3,
    record,
  });
  await machine.play("{Up}{click 28,13}{until Count: 02}");
  const snapshot = await machine.snapshot();
  await machine.close();
  return { snapshot, recording: readFileSync(record) };
});

/** Every field, as its holder and its key. Long lists give only their start, so as not to outweigh the rest. */
function fieldsOf(holder: unknown): [object, unknown][] {
  if (typeof holder !== "object" || holder === null || ArrayBuffer.isView(holder)) return [];
  const entries = holder instanceof Map ? [...holder] : Object.entries(holder);
  const chosen = Array.isArray(holder) ? entries.slice(0, 4) : entries.filter(([key]) => key !== "labels");
  return chosen.flatMap(([key, value]) => [[holder, key] as [object, unknown], ...fieldsOf(value)]);
}

/** The container's checksum would catch any changed byte, so most cases change fields and pack them anew. */
async function mangle(dice: Dice, format: FileFormat<unknown>, file: Uint8Array): Promise<Uint8Array> {
  if (dice.oneIn(6)) return dice.mangle(file, [[0, 40]]);
  const content = await unpack(format, file, "the original", (packed) => gunzipSync(packed));
  const fields = fieldsOf(content);
  for (const [holder, key] of dice.times(dice.pick([1, 1, 1, 3]), () => dice.pick(fields))) {
    const old = holder instanceof Map ? holder.get(key) : Reflect.get(holder, key as string);
    const alike = old instanceof Uint8Array ? dice.mangle(old) : typeof old === "boolean" ? !old : dice.number();
    const value = dice.oneIn(4) ? structuredClone(dice.pick(ODD_VALUES)) : alike;
    if (holder instanceof Map) holder.set(key, value);
    else Reflect.set(holder, key as string, value);
  }
  // Compressing would take longer than the rest of the case.
  const { json, heap } = encodePlainData(content);
  const heading = `realmode ${format.kind} ${versionOf(format)} ${json.length} ${heap.length}\n`;
  return Buffer.concat([Buffer.from(heading), gzipSync(Buffer.concat([json, heap]), { level: 0 })]);
}

export async function mangledSnapshot(dice: Dice, sandbox: Sandbox): Promise<void> {
  const restore = await mangle(dice, SNAPSHOT, (await originals(sandbox)).snapshot);
  await sandbox.run(dice, { restore, speed: undefined, date: undefined }, dice.oneIn(RUN_ODDS) ? 80 : 10);
}

export async function mangledRecording(dice: Dice, sandbox: Sandbox): Promise<void> {
  const replay = await mangle(dice, RECORDING, (await originals(sandbox)).recording);
  await sandbox.run(dice, { replay, speed: undefined, date: undefined }, dice.oneIn(RUN_ODDS) ? 400 : 10);
}
