// Targets that give the machine a random program.
import type { LaunchOptions } from "../../src/node/launch.js";
import type { Dice } from "./dice.js";
import { stockImage } from "./files.js";
import { Program, wordBytes } from "./program.js";
import type { Sandbox } from "./sandbox.js";

const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

const DOS_EXITS = [0x00, 0x31, 0x4c];
/** By interrupt: values of AH that mean something. */
const SERVICES: [number, number[]][] = [
  [0x10, [...range(0, 0x13), 0x10, 0x11, 0x12, 0x1a, 0x1b, 0x1c, 0x4f, 0x4f]],
  [0x13, [...range(0, 0x18), ...range(0x41, 0x48)]],
  [0x14, range(0, 4)],
  [0x15, [0x24, 0x4f, ...range(0x83, 0x88), 0xc0, 0xc1, 0xc2, 0xe8]],
  [0x16, [...range(0, 5), 0x10, 0x11, 0x12]],
  [0x17, range(0, 2)],
  [0x1a, range(0, 7)],
  [0x21, range(0, 0x6c).filter((service) => !DOS_EXITS.includes(service))],
  [0x21, [...range(0x39, 0x47), 0x3c, 0x3d, 0x4b, 0x4e, 0x4f, 0x56, 0x57, 0x5a, 0x5b, 0x5c, 0x60, 0x6c]],
  [0x21, [...range(0x0f, 0x17), ...range(0x21, 0x24), 0x27, 0x28, 0x29, 0x1a]],
  [0x25, [0]],
  [0x26, [0]],
  [0x2e, [0]],
  [0x2f, [0x11, 0x12, 0x16, 0x43, 0x4a]],
  [0x33, [0]],
  [0x67, range(0x40, 0x5d)],
];
const MOUSE_FUNCTIONS = 0x35;
const XMS_FUNCTIONS = [...range(0, 0x12), 0x88, 0x89, 0x8e, 0x8f];
const VIDEO_MODES = [0, 3, 4, 6, 7, 0x0d, 0x10, 0x12, 0x13];
const PORTS = [
  ...[range(0x00, 0x0f), [0x20, 0x21, 0xa0, 0xa1, 0x92], range(0x40, 0x43), [0x60, 0x61, 0x64, 0x70, 0x71]],
  ...[range(0x81, 0x87), [0x201, 0x388, 0x389], range(0x220, 0x22f), [0x22c], range(0x378, 0x37a), range(0x3f8, 0x3ff)],
  ...[range(0x3b4, 0x3bf), range(0x3c0, 0x3cf), [0x3c4, 0x3ce, 0x3d4], [0x3d4, 0x3b4, 0x3da]],
];

function runProgram(dice: Dice, sandbox: Sandbox, program: Program, options: LaunchOptions = {}): Promise<void> {
  const target = sandbox.write("FUZZ.COM", program.bytes());
  const video = dice.oneIn(6) ? "hercules" : "vga";
  return sandbox.run(dice, { target, video, drives: { A: sandbox.write("A.IMG", stockImage()) }, ...options }, 200);
}

export function randomCode(dice: Dice, sandbox: Sandbox): Promise<void> {
  const program = new Program(dice);
  const endsTheFun = (byte: number) => [0xc2, 0xc3, 0xca, 0xcb, 0xcf, 0x9a, 0xea, 0xf4, 0x17].includes(byte);
  for (let piece = 0; piece < 200; piece++) {
    const start = program.here;
    program.emit(...dice.bytes(dice.below(40)).filter((byte) => !endsTheFun(byte) || dice.oneIn(30)));
    // A loop makes the piece hot enough to be compiled.
    if (dice.oneIn(4)) program.emit(0xe2, start - program.here - 2);
  }
  return runProgram(dice, sandbox, program, { cpu: dice.pick(["8086", "186", "286", "386", "386", "386"] as const) });
}

export function randomServices(dice: Dice, sandbox: Sandbox): Promise<void> {
  const program = new Program(dice);
  const xmsEntry = program.embed([0, 0, 0, 0]);
  program.set("ax", 0x4310);
  program.emit(0xcd, 0x2f, 0x89, 0x1e, ...wordBytes(xmsEntry), 0x8c, 0x06, ...wordBytes(xmsEntry + 2));
  const chosen = dice.times(3, () => (dice.oneIn(12) ? undefined : dice.pick(SERVICES)));
  for (let call = 0; call < 150; call++) {
    program.loadSegments(dice.oneIn(60) ? dice.pick([0, 0xa000, 0xb800, 0xe000, 0xf000, 0xffff]) : undefined);
    for (const register of ["bx", "cx"] as const) program.set(register, dice.number());
    for (const register of ["dx", "si", "di", "bp"] as const) {
      program.set(register, dice.oneIn(3) ? dice.number() : program.offset());
    }
    const [interrupt, services] = dice.pick(chosen) ?? [undefined, XMS_FUNCTIONS];
    const low = interrupt === 0x33 ? dice.below(MOUSE_FUNCTIONS) : dice.number() & 0xff;
    program.set("ax", ((dice.oneIn(30) ? dice.below(0x100) : dice.pick(services)) << 8) | low);
    program.emit(...(interrupt === undefined ? [0x2e, 0xff, 0x1e, ...wordBytes(xmsEntry)] : [0xcd, interrupt]));
  }
  return runProgram(dice, sandbox, program);
}

export function randomPorts(dice: Dice, sandbox: Sandbox): Promise<void> {
  const program = new Program(dice);
  program.set("ax", dice.pick(VIDEO_MODES));
  program.emit(0xcd, 0x10);
  const ports = dice.times(3, () => dice.pick(PORTS)).flat();
  const start = program.here;
  for (let access = dice.pick([4, 40, 400]); access > 0; access--) {
    program.set("dx", dice.pick(ports));
    program.set("ax", (dice.below(0x100) << 8) | dice.below(dice.pick([9, 0x19, 0x100])));
    program.emit(dice.pick([0xec, 0xed, 0xee, 0xee, 0xef, 0xef]));
    if (!dice.oneIn(10)) continue;
    program.loadSegments(dice.pick([0xa000, 0xb000, 0xb800]));
    program.set("cx", dice.below(300));
    program.emit(0xf3, dice.pick([0xa4, 0xa5, 0xaa, 0xab]));
  }
  // A register that is dear to the host shows only when it is written again and again.
  if (dice.oneIn(4)) program.emit(0xe9, ...wordBytes(start - program.here - 3));
  else program.emit(0xf4, 0xeb, 0xfd);
  return sandbox.run(dice, { target: sandbox.write("FUZZ.COM", program.bytes()) }, 60);
}

const COMMANDS =
  "dir cd md rd del ren copy type echo set path prompt if for goto call shift date time ver vol cls ctty " +
  "command find sort more xcopy attrib choice mem mode move deltree mousekb rat mkrat cmmouse wgtlib loadhigh exit A: C:";
const WORDS =
  String.raw`A.TXT B.TXT DIR *.* .. ..\*.* OUT\SECRET.TXT LINK.TXT ..\SECRET.TXT OUT\NEW A:\ NUL CON \ /s /b /y /c /? /o:-d
+ > >> < | " = == %0 %1 %%a %PATH% % not exist errorlevel in ( ) do : :a a 1 255 99999999999 FUZZ.BAT TINY.COM`.split(
    /\s/,
  );

export function randomBatch(dice: Dice, sandbox: Sandbox): Promise<void> {
  const word = () => (dice.oneIn(8) ? dice.word(COMMANDS) : dice.pick(WORDS)) + (dice.oneIn(5) ? "" : " ");
  const lines = dice.times(25, () => `${dice.word(COMMANDS)} ${dice.times(dice.below(5), word).join("")}`);
  const text = Buffer.from(lines.join("\r\n"));
  const target = sandbox.write("FUZZ.BAT", dice.oneIn(4) ? dice.mangle(text) : text);
  return sandbox.run(dice, { target, drives: { A: sandbox.write("A.IMG", stockImage()) } }, 300);
}
