import { linear } from "../../../bus/address.js";
import { Strategy } from "../processes/arena.js";
import { DosError, Fault } from "../errors.js";
import type { Kernel } from "../kernel.js";
import { Data } from "../layout.js";
import { Ending } from "../processes/processes.js";
import { plain, subfunctions, withCarry, type FunctionTable } from "./define.js";

function allocate({ cpu, arena, variables }: Kernel): void {
  const strategy = variables.byte(Data.Strategy);
  const segment = arena.allocate(cpu.bx, variables.psp, strategy);
  if (segment === undefined) {
    cpu.bx = arena.largestFree(strategy);
    throw new DosError(Fault.NoMemory);
  }
  cpu.ax = segment;
}

function free({ cpu, arena }: Kernel): void {
  if (!arena.free(cpu.es)) throw new DosError(Fault.InvalidBlock);
}

/** The block becomes the running program's, as in MS-DOS. */
function resize({ cpu, arena, variables }: Kernel): void {
  const size = arena.resize(cpu.es, cpu.bx);
  if (size < cpu.bx) {
    cpu.bx = size;
    throw new DosError(Fault.NoMemory);
  }
  arena.setOwner(cpu.es, variables.psp);
  cpu.ax = cpu.es;
}

function setStrategy({ cpu, variables }: Kernel): void {
  if ((cpu.bl & ~(Strategy.UpperOnly | Strategy.UpperFirst)) > Strategy.LastFit)
    throw new DosError(Fault.InvalidFunction);
  variables.setByte(Data.Strategy, cpu.bl);
}

function linkUpperMemory({ cpu, arena }: Kernel): void {
  if (cpu.bx > 1) throw new DosError(Fault.InvalidFunction);
  arena.linkUpper(cpu.bx === 1);
}

function execute(kernel: Kernel, start: boolean): void {
  kernel.processes.execute(kernel.name(), linear(kernel.cpu.es, kernel.cpu.bx), start);
}

function loadOverlay(kernel: Kernel): void {
  const { cpu, memory, loader } = kernel;
  const block = linear(cpu.es, cpu.bx);
  loader.loadOverlay(kernel.name(), memory.read16(block), memory.read16(block + 2));
  cpu.ax = 0;
}

function takeReturnCode({ cpu, variables }: Kernel): void {
  cpu.ax = variables.word(Data.ReturnCode);
  variables.setWord(Data.ReturnCode, 0);
}

const GET_PSP = plain("get PSP -> {bx}", ({ cpu, variables }) => void (cpu.bx = variables.psp));

export const PROCESS_FUNCTIONS: FunctionTable = {
  0x00: plain("terminate", (k) => k.processes.terminate(0, Ending.Normal)),
  0x26: plain("copy PSP to {dx}", (k) => k.psps.copy(k.variables.psp, k.cpu.dx)),
  0x31: plain("stay resident status={#al} paragraphs={dx}", (k) => k.processes.stayResident(k.cpu.al, k.cpu.dx)),
  0x48: withCarry("allocate paragraphs={bx} -> {ax}", allocate),
  0x49: withCarry("free {es}", free),
  0x4a: withCarry("resize {es} paragraphs={bx}", resize),
  0x4b: subfunctions({
    0: withCarry("execute {@ds:dx} {tail} -> PSP={ds}", (k) => execute(k, true)),
    1: withCarry("load {@ds:dx} {tail}", (k) => execute(k, false)),
    3: withCarry("load overlay {@ds:dx}", loadOverlay),
    5: withCarry("set execution state", ({ cpu }) => void (cpu.ax = 0)),
  }),
  0x4c: plain("exit status={#al}", (k) => k.processes.terminate(k.cpu.al, Ending.Normal)),
  0x4d: withCarry("get return code -> {ax}", takeReturnCode),
  0x50: plain("set PSP {bx}", ({ cpu, variables }) => void (variables.psp = cpu.bx)),
  0x51: GET_PSP,
  0x55: plain("create child PSP {dx}", (k) => k.psps.createChild(k.cpu.dx, k.cpu.si)),
  0x58: subfunctions({
    0: withCarry("get strategy -> {ax}", ({ cpu, variables }) => void (cpu.ax = variables.byte(Data.Strategy))),
    1: withCarry("set strategy {bl}", setStrategy),
    2: withCarry("get upper memory link -> {#al}", ({ cpu, arena }) => void (cpu.al = Number(arena.upperLinked))),
    3: withCarry("set upper memory link {#bx}", linkUpperMemory),
  }),
  0x62: GET_PSP,
};
