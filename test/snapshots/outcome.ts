// What two runs must agree on, and how a restored machine gets the rest of its input.
import { createHash } from "node:crypto";
import { readEntry, walk } from "../../src/drives/files.js";
import type { TimedInputEvent } from "../../src/pc/io/input.js";
import { pcOf, type Machine } from "../../src/scripting/machine.js";

const hash = (bytes: Uint8Array | string) => createHash("sha1").update(bytes).digest("hex");

export function outcomeOf(machine: Machine) {
  const { board, video, commands, system, setup } = pcOf(machine);
  const files = Object.keys(setup?.sources ?? {}).flatMap((letter) => {
    // A disk that only boots has no files.
    const drive = setup?.system === "disk" ? undefined : system.drive(letter);
    if (!drive) return [];
    return [...walk(drive)].map(([path, entry]) => {
      const { attributes, bytes } = readEntry(drive, path, entry);
      return `${letter}:/${path.join("/")} ${attributes} ${hash(bytes)}`;
    });
  });
  const { pixels, palette } = video.render();
  return {
    text: machine.screen.text(),
    picture: hash(pixels) + hash(palette.join()),
    memory: hash(board.memory.ram.subarray(0, 0xa0000)),
    files,
    disks: Object.values(setup?.sources ?? {}).flatMap(({ disk }) => (disk ? hash(disk.bytes) : [])),
    instructions: machine.instructions,
    running: machine.running,
    exitCode: commands.exitCode,
  };
}

/** Sends each input that is still to come at its tick, and runs to `end`. */
export async function finish(machine: Machine, inputs: readonly TimedInputEvent[], end: number) {
  const { runner, input, board } = pcOf(machine);
  const start = board.clock.now;
  for (const event of inputs.filter(({ tick }) => tick > start)) {
    await runner.runUntil(() => false, event.tick);
    input.send(event);
  }
  await runner.runUntil(() => false, end);
  return outcomeOf(machine);
}
