import { installBios, type Bios } from "../bios/bios.js";
import { installVideoBios, type VideoBios } from "../bios/video/video-bios.js";
import { createBus } from "../bus/bus.js";
import type { CpuOptions } from "../cpu/cpu.js";
import { createCpu } from "../cpu/create-cpu.js";
import { createChipset, type Chipset } from "../devices/chipset.js";
import { installMouse, type Mouse } from "../mouse/mouse.js";
import { Board } from "../services/board.js";
import { firmwareOf, type FirmwareLayout } from "../services/firmware.js";
import { createVideoAdapter } from "../vga/adapter.js";
import type { AdapterKind, VideoAdapter } from "../vga/display.js";
import { InputDemand } from "./io/input-demand.js";
import { Commands } from "./commands.js";
import { Input } from "./io/input.js";
import { Output } from "./io/output.js";
import type { SystemSetup } from "./setup.js";
import { Runner } from "./runner.js";
import { Monitor, type Screen } from "./screen.js";
import { StandardInput } from "./io/standard-input.js";
import type { System, SystemInstaller } from "./system.js";

/** What the machine is made of, as plain data. Two machines of one specification can swap their state. */
export interface PcSpecification {
  readonly cpu: CpuOptions;
  readonly ticksPerSecond: number;
  readonly video: AdapterKind;
  /** Which of the built-in drivers a guest finds. */
  readonly drivers: Readonly<Record<"mouse" | "xms" | "ems", boolean> & { ansi?: boolean }>;
  /** What the clock shows at power-on, as `Date.UTC` gives it. */
  readonly startTime: number;
}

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

/** Every part of a wired machine. */
export interface Pc extends BarePc {
  readonly system: System;
  /** Whether nothing is going on that input or time could affect: no job, replay or `runUntil`. */
  readonly finished: boolean;
  /**
   * Present while a script's toolkit call has the CPU. If that call is resting in a wait, this shows `look` the machine
   * with the CPU given back, and gives its result.
   */
  setCallAside?: <Result>(look: () => Result) => Result | undefined;
  /** How it was put together. Only a machine that has one can be saved. */
  setup?: SystemSetup;
  /** For waits that name none, in emulated milliseconds. */
  defaultTimeout: number;
  /** Run in order when the machine is closed, while it still stands as the guest left it. */
  readonly beforeClose: (() => void | Promise<void>)[];
  /** Run in order when the machine is closed, after the guest's files are complete. */
  readonly afterClose: (() => void | Promise<void>)[];

  /** For work that the host has started in the guest: runs until the condition holds, however long that takes. */
  runUntil(condition: () => boolean): Promise<void>;
}

/** Installs something on a wired machine, before it is switched on. */
export type Extension = (pc: Pc) => void;

type Firmware = ReadonlyMap<string, FirmwareLayout>;

const DEFAULT_TIMEOUT_MS = 30_000;

function connectInput({ input, mouse, chipset, inputDemand }: BarePc): void {
  input.on("mouse-cell", ({ x, y }) => mouse.moveToCell(x, y));
  input.on("mouse-pixel", ({ x, y }) => mouse.moveToPixel(x, y));
  input.on("mouse-mickeys", ({ x, y }) => mouse.moveBy(x, y));
  input.on("mouse-button", ({ button, down }) => mouse.setButton(button, down));
  input.on("joystick", ({ index, position }) => chipset.gamePort.setJoystick(index, position ?? undefined));
  input.on("serial", ({ bytes }) => chipset.serial.receive(bytes));
  mouse.onPoll = () => inputDemand.mousePolled();
}

function createBarePc(specification: PcSpecification, firmware: Firmware): BarePc {
  const bus = createBus(specification.ticksPerSecond);
  for (const [name, layout] of firmware) firmwareOf(bus.memory).set(name, layout);
  const board = new Board(bus, createCpu(bus, specification.cpu));
  const chipset = createChipset(board, specification);
  const video = createVideoAdapter(bus, specification.video);
  const bios = installBios(board, chipset);
  const videoBios = installVideoBios(board, video);
  bios.onPost(() => videoBios.reset());
  const input = new Input(board.clock);
  const stdin = new StandardInput(input, bios.keyBuffer, board.states);
  const pc: BarePc = {
    specification,
    board,
    chipset,
    bios,
    video,
    videoBios,
    mouse: installMouse(board, chipset, videoBios),
    screen: new Monitor(video, videoBios),
    runner: new Runner(board),
    input,
    inputDemand: new InputDemand(board, chipset, bios.keyBuffer, stdin, input),
    commands: new Commands(board, input),
    stdin,
    stdout: new Output(() => board.stop()),
    stderr: new Output(() => board.stop()),
  };
  connectInput(pc);
  bios.onCrash = (cause) => pc.commands.fail(cause);
  return pc;
}

/** Whether the guest waits for a key that standard input will never bring. */
export function isStarved({ inputDemand, stdin, input }: Pc): boolean {
  return inputDemand.blocked && stdin.exhausted && !input.replaying;
}

/** Wires a machine and leaves it off. `firmware` describes the ROM that a snapshot is about to bring. */
export function wirePc(
  specification: PcSpecification,
  installSystem: SystemInstaller,
  extensions: readonly Extension[],
  firmware: Firmware = new Map(),
): Pc {
  const bare = createBarePc(specification, firmware);
  const system = installSystem(bare);
  let hostCalls = 0;
  const pc: Pc = {
    ...bare,
    system,
    get finished(): boolean {
      return !bare.commands.busy && hostCalls === 0 && !bare.input.replaying;
    },
    defaultTimeout: DEFAULT_TIMEOUT_MS,
    beforeClose: [],
    afterClose: [],
    async runUntil(condition: () => boolean): Promise<void> {
      hostCalls++;
      await bare.runner.runUntil(condition).finally(() => hostCalls--);
    },
  };
  pc.commands.begin = (job) => {
    pc.inputDemand.forgetRequests();
    system.begin(job);
  };
  for (const extend of extensions) extend(pc);
  return pc;
}

/** Wires a machine and switches it on. No instruction has run yet. */
export function createPc(
  specification: PcSpecification,
  installSystem: SystemInstaller,
  extensions: readonly Extension[] = [],
): Pc {
  const pc = wirePc(specification, installSystem, extensions);
  pc.bios.powerOn();
  return pc;
}
