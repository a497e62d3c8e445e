import test from "ava";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Bda } from "../../src/bios/data-area.js";
import { Key } from "../../src/devices/keyboard/layout.js";
import { DiskImage, openDiskImage } from "../../src/loader/disk-image.js";
import { createRig, type Rig } from "../devices/rig.js";
import { launch, pcOf } from "../support/guest.js";
import { external, testNeeding } from "../support/needs.js";
import { SEABIOS, V86Pc } from "../support/outside/v86.js";

const BUFFER = 0x1_0000;
const intoBuffer = { es: BUFFER >> 4, bx: 0 };

/** Each sector begins with its own number. */
function numbered(sectors: number) {
  const bytes = Buffer.alloc(sectors * 512);
  for (let sector = 0; sector < sectors; sector++) bytes.writeUInt32LE(sector, sector * 512);
  return bytes;
}

const hardDisk = () =>
  new DiskImage(numbered(300 * 4 * 17), "hard disk", { cylinders: 300, heads: 4, sectorsPerTrack: 17 });

/** A disk whose boot sector counts its runs above 640 KB, keeps its unit there, and idles. */
function bootable(disk: DiskImage) {
  const code = [0xb8, 0x00, 0xd0, 0x8e, 0xd8, 0xfe, 0x06, 0x00, 0x00, 0x88, 0x16, 0x01, 0x00, 0xf4, 0xeb, 0xfd];
  disk.bytes.set(code);
  disk.bytes.set([0x55, 0xaa], 510);
  return disk;
}

const boots = ({ memory, run }: Rig) => (run(0.05), { count: memory.read8(0xd0000), unit: memory.read8(0xd0001) });

for (const [kilobytes, cylinders, heads, sectors, type] of [
  [160, 40, 1, 8, 1],
  [180, 40, 1, 9, 1],
  [320, 40, 2, 8, 1],
  [360, 40, 2, 9, 1],
  [720, 80, 2, 9, 3],
  [1200, 80, 2, 15, 2],
  [1440, 80, 2, 18, 4],
  [2880, 80, 2, 36, 5],
]) {
  test(`INT 13h reads a ${kilobytes}K diskette to its last sector`, (t) => {
    const { bios, call, memory } = createRig();
    bios.attachDisk(1, openDiskImage(numbered(kilobytes * 2), "test"));
    const read = (al: number, cl: number) =>
      call(0x13, { ah: 2, al, ch: cylinders - 1, cl, dh: heads - 1, dl: 1, ...intoBuffer });
    t.like(read(2, sectors - 1), { ax: 2, carry: false });
    t.is(memory.read32(BUFFER + 512), kilobytes * 2 - 1);
    t.like(read(2, sectors), { ax: 0x0401, carry: true });
    t.like(read(1, sectors + 1), { ax: 0x0400, carry: true });
    t.like(call(0x13, { ah: 8, dl: 1 }), { bx: type, cx: ((cylinders - 1) << 8) | Math.max(9, sectors), dx: 0x0102 });
  });
}

test("diskettes can be written, formatted, protected, swapped and taken out", (t) => {
  const { bios, call, memory } = createRig();
  const disk = openDiskImage(numbered(720), "test");
  const status = (ah: number) => call(0x13, { ah, al: 1, cx: 0x0102, dx: 0, ...intoBuffer }).ah;
  t.is(status(2), 0x80);
  bios.attachDisk(0, disk);
  t.deepEqual([status(0x16), status(0x16)], [6, 0]);
  memory.write8(BUFFER, 0x77);
  t.deepEqual([status(3), disk.bytes[19 * 512]], [0, 0x77]);
  t.deepEqual([status(5), disk.bytes[18 * 512], disk.bytes[27 * 512]], [0, 0xf6, 27]);
  disk.writeProtected = true;
  t.deepEqual([status(3), status(1), status(4), disk.bytes[19 * 512]], [3, 3, 0, 0xf6]);
  bios.attachDisk(0, undefined);
  t.is(status(2), 0x80);
  t.throws(() => bios.attachDisk(2, disk), { message: /no disk unit 02h/ });
});

test("hard disks are read by CHS and by LBA", (t) => {
  const { bios, call, memory } = createRig();
  bios.attachDisk(0x80, hardDisk());
  bios.powerOn();
  t.like(call(0x13, { ah: 8, dl: 0x80 }), { cx: 0x2b51, dx: 0x0301, carry: false });
  t.like(call(0x13, { ah: 0x15, dl: 0x80 }), { ah: 3, cx: 0, dx: 20_400 });
  t.true(call(0x13, { ah: 8, dl: 0x81 }).carry);
  call(0x13, { ax: 0x0201, cx: 0x0145, dx: 0x0280, ...intoBuffer });
  t.is(memory.read32(BUFFER), (257 * 4 + 2) * 17 + 4);

  t.like(call(0x13, { ah: 0x41, bx: 0x55aa, dl: 0x80 }), { bx: 0xaa55, cx: 1, carry: false });
  const packet = { dl: 0x80, ds: 0x60, si: 0 };
  memory.writeBytes(0x600, [16, 0, 3, 0, 0, 0, 0, 0x10, 20_398 & 0xff, 20_398 >> 8, 0, 0, 0, 0, 0, 0]);
  t.like(call(0x13, { ah: 0x42, ...packet }), { ah: 4, carry: true });
  t.deepEqual([memory.read16(0x602), memory.read32(BUFFER + 512)], [2, 20_399]);
  memory.write32(0x608, 5);
  t.false(call(0x13, { ax: 0x4300, ...packet }).carry);
  t.is(bios.disk(0x80)?.bytes[5 * 512], 20_398 & 0xff);
  memory.write16(0x600, 30);
  call(0x13, { ah: 0x48, ...packet });
  t.deepEqual([0x604, 0x608, 0x60c, 0x610].map(memory.read32, memory), [300, 4, 17, 20_400]);
});

test("a restored machine has its disks as they were", (t) => {
  const [original, copy] = [createRig(), createRig()];
  original.bios.attachDisk(0x80, hardDisk());
  copy.board.states.restore(structuredClone(original.board.states.save()));
  copy.call(0x13, { ax: 0x0201, cx: 0x0009, dx: 0x0080, ...intoBuffer });
  t.is(copy.memory.read32(BUFFER), 8);
});

test("INT 19h tries the diskette, then the hard disk, then asks for a key", (t) => {
  const rig = createRig();
  const { bios } = rig;
  let failures = 0;
  bios.bootFailed.listen(() => failures++);
  bios.attachDisk(0x80, hardDisk());
  bios.powerOn();
  t.deepEqual([boots(rig).count, failures], [0, 1]);
  bios.attachDisk(0x80, bootable(hardDisk()));
  rig.keyboard.strike([Key.Space]);
  t.deepEqual(boots(rig), { count: 1, unit: 0x80 });
  bios.attachDisk(0, bootable(openDiskImage(numbered(720), "test")));
  bios.powerOn();
  t.deepEqual(boots(rig), { count: 2, unit: 0 });
  bios.bootUnit = 0x80;
  bios.powerOn();
  t.deepEqual(boots(rig), { count: 3, unit: 0x80 });
});

const RESETS: Record<string, (rig: Rig) => void> = {
  "Ctrl-Alt-Del": ({ keyboard }) => keyboard.strike([Key.Ctrl, Key.Alt, 0xe053]),
  "a jump to FFFF:0000": ({ load }) => load([0xea, 0x00, 0x00, 0xff, 0xff]),
  "the keyboard controller": ({ load }) => load([0xb0, 0xfe, 0xe6, 0x64]),
  "port 92h": ({ load }) => load([0xb0, 0x03, 0xe6, 0x92]),
};

for (const [name, reset] of Object.entries(RESETS)) {
  test(`${name} restarts the machine`, (t) => {
    const rig = createRig();
    const events: string[] = [];
    rig.bios.rebooted.listen(() => events.push("reboot"));
    rig.bios.onPost(() => events.push("post"));
    rig.bios.attachDisk(0, bootable(openDiskImage(numbered(720), "test")));
    rig.hook(0x1c);
    reset(rig);
    t.deepEqual([boots(rig).count, events], [1, ["reboot", "post"]]);
    t.deepEqual(
      [rig.memory.read32(0x1c * 4), rig.memory.read8(Bda.ShiftFlags), rig.memory.a20],
      [0xf000ff53, 0, false],
    );
  });
}

test("a reset with a shutdown code goes on where the program asked", (t) => {
  const rig = createRig({ model: "286" });
  rig.bios.rebooted.listen(() => t.fail());
  rig.memory.writeBytes(0x600, [0xb8, 0x34, 0x12, 0xf4]);
  rig.memory.write32(Bda.ResumePointer, 0x0060_0000);
  rig.rtc.write(0x0f, 0x0a);
  RESETS["the keyboard controller"](rig);
  rig.run(0.001);
  t.deepEqual([rig.cpu.ax, rig.rtc.read(0x0f)], [0x1234, 0]);
});

testNeeding(SEABIOS)("keys give the same words as under SeaBIOS", async (t) => {
  const [done, results, states, codes] = [0x7e00, 0x8000, 8, 0x59];
  const floppy = new Uint8Array(1_474_560);
  floppy.set(readFileSync("test/bios/keys.bin"));
  const reference = await V86Pc.start({ floppy });
  await reference.runUntil(() => reference.readMemory(done, 1)[0] === 1);
  const { bios, run, memory } = createRig();
  bios.attachDisk(0, openDiskImage(floppy, "keys"));
  bios.powerOn();
  run(1);

  const size = states * 2 * codes * 2;
  const [ours, theirs] = [memory.readBytes(results, size), reference.readMemory(results, size)].map(
    (bytes) => new Uint16Array(bytes.buffer),
  );
  const differences = [...ours].flatMap((word, index) => {
    const [state, grey, code] = [Math.floor(index / codes / 2), Math.floor(index / codes) % 2, index % codes];
    // No keyboard sends the other codes with a prefix.
    if (grey && ![0x1c, 0x35, 0x47, 0x48, 0x49, 0x4b, 0x4d, 0x4f, 0x50, 0x51, 0x52, 0x53].includes(code)) return [];
    return word === theirs[index]
      ? []
      : [[state, grey, code, word, theirs[index]].map((n) => n.toString(16)).join(" ")];
  });
  t.true(ours.filter(Boolean).length > 600);
  t.deepEqual(differences, []);
});

const MINIMAL = external("freedosbootdisks/bootdisks");
const FULL = external("images/freedos722.img");

testNeeding(MINIMAL)("every FreeDOS diskette boots to its prompt", async (t) => {
  const names = readdirSync(MINIMAL.path).filter((name) => name.endsWith(".img"));
  t.is(names.length, 8);
  for (const name of names) {
    const machine = await launch({ target: join(MINIMAL.path, name) });
    await machine.waitForText("ECHO OFF");
    await machine.keyboard.type("echo %COMSPEC%\n");
    await t.notThrowsAsync(machine.waitForText("COMMAND.COM"), name);
    await machine.close();
  }
});

testNeeding(MINIMAL)("FreeDOS boots from a partition of a hard disk, and writes to it", async (t) => {
  // The partition is a diskette, told of its new place and geometry.
  const volume = readFileSync(join(MINIMAL.path, "freedos.boot.disk.1.4MB.img"));
  volume.set([63, 0, 16, 0, 63, 0, 0, 0], 0x18);
  volume[0x24] = 0x80;
  volume.write(volume.toString("latin1").replaceAll("A:\\COMMAND", "C:\\COMMAND"), "latin1");
  const disk = Buffer.alloc(3 * 16 * 63 * 512);
  disk.set(readFileSync("test/bios/mbr.bin"));
  disk.set([0x80, 1, 1, 0, 0x01, 14, 45, 2, 63, 0, 0, 0, 2880 & 0xff, 2880 >> 8, 0, 0], 0x1be);
  disk.set([0x55, 0xaa], 510);
  disk.set(volume, 63 * 512);
  const folder = mkdtempSync(join(tmpdir(), "realmode-boot-"));
  t.teardown(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "disk.img"), disk);

  const machine = await launch({ target: join(folder, "disk.img") });
  await machine.waitForText("C:\\>");
  await machine.keyboard.type("echo written by the guest> note.txt\n");
  await machine.waitForIdle();
  t.true(Buffer.from(pcOf(machine).bios.disk(0x80)?.bytes ?? []).includes("written by the guest"));
  await machine.close();
});

testNeeding(FULL)("FreeDOS loads HIMEM, prints its screen, and comes back from Ctrl-Alt-Del", async (t) => {
  const machine = await launch({ target: FULL.path });
  let printed = "";
  pcOf(machine).chipset.printer.sent.listen((byte) => (printed += String.fromCharCode(byte)));
  for (const word of ["first", "second"]) {
    await machine.waitForText("Bytes in HMA");
    await machine.waitForIdle();
    await machine.keyboard.type(`cls\nrem ${word}\n`);
    await machine.keyboard.press("PrintScreen");
    await machine.keyboard.press("Ctrl+Alt+Delete");
    t.regex(printed, new RegExp(`A:\\\\>rem ${word} +\r\n`));
  }
  await machine.close();
});
