import { installBios, type Bios } from "../bios/bios.js";
import { installVideoBios, type VideoBios } from "../bios/video/video-bios.js";
import { createBus } from "../bus/bus.js";
import { Memory } from "../bus/memory.js";
import { createCpu } from "../cpu/create-cpu.js";
import { createChipset, type Chipset } from "../devices/chipset.js";
import { installMouse, type Mouse } from "../mouse/mouse.js";
import { Board } from "../services/board.js";
import type { FirmwareLayout } from "../services/firmware.js";
import { createVideoAdapter } from "../vga/adapter.js";
import type { VideoAdapter } from "../vga/display.js";
import { InputDemand } from "./io/input-demand.js";
import { Commands } from "./commands.js";
import { Input } from "./io/input.js";
import { Output } from "./io/output.js";
import { Runner } from "./runner.js";
import { Monitor, type Screen } from "./screen.js";
import { StandardInput } from "./io/standard-input.js";
import type { PcSpecification } from "./options.js";

/** The hardware, its firmware and its connections to the host, without an operating system. */
export interface BarePc {
  readonly specification: PcSpecification;
  readonly board: Board;
  readonly chipset: Chipset;
  readonly bios: Bios;
  readonly video: VideoAdapter;
  readonly videoBios: VideoBios;
  readonly mouse: Mouse;
  readonly screen: Screen;
  readonly runner: Runner;
  readonly input: Input;
  readonly inputDemand: InputDemand;
  readonly commands: Commands;
  readonly stdin: StandardInput;
  readonly stdout: Output;
  readonly stderr: Output;
}

/** The modules in ROM, by name. */
export type Firmware = ReadonlyMap<string, FirmwareLayout>;

/**
 * V8 counts a WebAssembly memory in full, touched or not, and answers each new one with a collection of the whole heap,
 * so that a crowd of machines costs the square of its size. It does not count a shared memory. But that is slower to
 * fill and to copy, and browsers restrict it, so only a Node process has any, and only after this many ordinary ones.
 */
const ORDINARY_MEMORIES = 2;
let memoriesMade = 0;

function newMemory(): Memory {
  return new Memory(++memoriesMade > ORDINARY_MEMORIES && typeof Buffer === "function");
}

function connectInput({ input, mouse, chipset, inputDemand }: BarePc): void {
  input.on("mouse-cell", ({ x, y }) => mouse.moveToCell(x, y));
  input.on("mouse-pixel", ({ x, y }) => mouse.moveToPixel(x, y));
  input.on("mouse-mickeys", ({ x, y }) => mouse.moveBy(x, y));
  input.on("mouse-button", ({ button, down }) => mouse.setButton(button, down));
  input.on("joystick", ({ index, position }) => chipset.gamePort.setJoystick(index, position ?? undefined));
  input.on("serial", ({ bytes }) => chipset.serial.receive(bytes));
  mouse.polled.listen(() => inputDemand.mousePolled());
}

export function createBarePc(specification: PcSpecification, firmware: Firmware): BarePc {
  const bus = createBus(specification.ticksPerSecond, newMemory());
  for (const [name, layout] of firmware) bus.memory.firmware.set(name, layout);
  const board = new Board(bus, createCpu(bus, specification.cpu));
  const chipset = createChipset(board, specification);
  const video = createVideoAdapter(bus, specification.video);
  const bios = installBios(board, chipset);
  const videoBios = installVideoBios(board, video);
  bios.onPost(() => videoBios.reset());
  const input = new Input(board.clock);
  const runner = new Runner(board);
  const stdin = new StandardInput(input, bios.keyBuffer, board.states, () => runner.testWaits());
  const pc: BarePc = {
    specification,
    board,
    chipset,
    bios,
    video,
    videoBios,
    mouse: installMouse(board, chipset, videoBios),
    screen: new Monitor(video, videoBios),
    runner,
    input,
    inputDemand: new InputDemand(board, chipset, bios.keyBuffer, stdin, input),
    commands: new Commands(board, input),
    stdin,
    stdout: new Output(board, "stdout"),
    stderr: new Output(board, "stderr"),
  };
  connectInput(pc);
  bios.crashed.listen((cause) => pc.commands.fail(cause));
  return pc;
}
