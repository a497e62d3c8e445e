// The same guest program draws on our VGA and on v86's, whose BIOS is SeaVGABIOS.
import type { ExecutionContext } from "ava";
import { readFileSync } from "node:fs";
import { hex } from "../../src/base/numbers.js";
import { testNeeding } from "../support/needs.js";
import type { V86Vga } from "../support/outside/v86-screen.js";
import { SEABIOS, V86Pc } from "../support/outside/v86.js";
import { videoPc } from "./video-pc.js";

const test = testNeeding(SEABIOS).serial;

const enum Mailbox {
  Scene = 0x600,
  Argument = 0x602,
  Copied = 0x604,
  Copy = 0x20000,
}

const SCENES = [
  "noise",
  "BIOS drawing",
  "text pages",
  "write mode",
  "read mode",
  "mode X from",
  "panning",
  "split screen",
  "colours",
  "VESA banks",
] as const;

const floppy = new Uint8Array(1440 * 1024);
floppy.set(readFileSync("test/video/scenes.img"));

async function boot() {
  const ours = videoPc("vga", floppy.slice());
  const theirs = await V86Pc.start({ floppy, instructionsPerSecond: 33_000_000 });
  const runBothUntil = async (address: number, value: number) => {
    const deadline = ours.clock.now + ours.clock.ticksIn(10);
    while (ours.memory.read8(address) !== value && ours.clock.now < deadline) ours.board.runUntil(ours.clock.now + 1e5);
    await theirs.runUntil(() => theirs.readMemory(address, 1)[0] === value);
  };
  await runBothUntil(Mailbox.Argument, 0xff);
  return { ours, theirs, runBothUntil };
}

let machines: ReturnType<typeof boot> | undefined;

function firstDifference(ours: ArrayLike<number>, theirs: ArrayLike<number>) {
  if (ours.length !== theirs.length) return `${ours.length} values against ${theirs.length}`;
  for (let at = 0; at < ours.length; at++) {
    if (ours[at] !== theirs[at]) return `at ${at}: ${hex(ours[at], 2)} against ${hex(theirs[at], 2)}`;
  }
  return undefined;
}

/** The DAC has six bits a component, which the two widen differently. */
const sixBits = (rgb: number) => rgb & 0xfcfcfc;

function vesaPicture(pc: V86Pc) {
  const vga = pc["core"].cpu.devices.vga as V86Vga & { svga_memory: Uint8Array };
  const { screen_width: width, screen_height: height } = vga;
  const points = Uint32Array.from(vga.svga_memory.subarray(0, width * height), (pixel) => vga.vga256_palette[pixel]);
  return { width, height, points };
}

async function compare(t: ExecutionContext, scene: (typeof SCENES)[number], argument: number) {
  const { ours, theirs, runBothUntil } = await (machines ??= boot());
  const request = Uint8Array.of(SCENES.indexOf(scene) + 1, 0, argument & 0xff, argument >> 8);
  ours.memory.writeBytes(Mailbox.Scene, request);
  theirs.writeMemory(Mailbox.Scene, request);
  await runBothUntil(Mailbox.Scene, 0);

  const size = ours.memory.read16(Mailbox.Copied) * 0x8000;
  const memory = ours.memory.readBytes(Mailbox.Copy, size);
  t.true(new Set(memory).size > 2, "the scene drew something");
  t.is(firstDifference(memory, theirs.readMemory(Mailbox.Copy, size)), undefined, "video memory");

  // v86 has the memory of the 16-colour VESA modes, but cannot show them.
  if (scene === "VESA banks" && ours.bios.mode.colours === 16) return;
  const picture = scene === "VESA banks" ? vesaPicture(theirs) : theirs.picture();
  const text = ours.adapter.readText();
  const { width, height, pixels, palette } = ours.adapter.render();
  t.deepEqual(text ? [text.columns, text.rows] : [width, height], [picture.width, picture.height]);
  const difference = text
    ? firstDifference(text.cells, picture.points)
    : firstDifference(
        Uint32Array.from(pixels, (pixel) => sixBits(palette[pixel])),
        picture.points.map(sixBits),
      );
  t.is(difference, undefined, "picture");
}

const TEXT_MODES = [0, 1, 2, 3, 7];
const GRAPHICS_MODES = [4, 5, 6, 0x0d, 0x0e, 0x0f, 0x10, 0x11, 0x12, 0x13];

const CASES: Record<(typeof SCENES)[number], number[]> = {
  noise: [...TEXT_MODES, ...GRAPHICS_MODES],
  "BIOS drawing": GRAPHICS_MODES,
  "text pages": TEXT_MODES,
  "write mode": [0, 1, 2, 3],
  "read mode": [1],
  "mode X from": [0, 19200],
  panning: [0x0d, 0x10, 0x12, 0x13],
  "split screen": [0x0d, 0x10, 0x12, 0x13],
  colours: [0x0d, 0x12, 0x13],
  "VESA banks": [0x100, 0x101, 0x102, 0x103, 0x104, 0x105, 0x106],
};

for (const scene of SCENES) {
  for (const argument of CASES[scene]) test(`${scene} ${hex(argument, 2)}h`, (t) => compare(t, scene, argument));
}
