import { farPointer } from "../../../bus/address.js";
import { getVector, setVector } from "../../../services/interrupts.js";
import { DosError, Fault } from "../errors.js";
import type { Kernel } from "../kernel.js";
import { Data, dataPointer, DOS_VERSION, Psp } from "../layout.js";
import { parts } from "../variables.js";
import { doNothing, plain, subfunctions, withCarry, withStatus, type FunctionTable } from "./define.js";

const MICROSOFT = 0xff;
const [FIRST_YEAR, LAST_YEAR] = [1980, 2099];
const MACHINE_NAME_SIZE = 16;

/** The date and time move only with the timer, so a delay loop that polls them can be skipped. */
function readClock({ cpu, clock, board }: Kernel): Date {
  cpu.trapIsSteady = !board.trace.enabled;
  return clock.now;
}

function getDate(kernel: Kernel): void {
  const { cpu } = kernel;
  const now = readClock(kernel);
  Object.assign(cpu, {
    cx: now.getUTCFullYear(),
    dh: now.getUTCMonth() + 1,
    dl: now.getUTCDate(),
    al: now.getUTCDay(),
  });
}

function setDate({ cpu, clock }: Kernel): void {
  const date = new Date(Date.UTC(cpu.cx, cpu.dh - 1, cpu.dl));
  if (cpu.cx < FIRST_YEAR || cpu.cx > LAST_YEAR || date.getUTCMonth() !== cpu.dh - 1)
    throw new DosError(Fault.InvalidData);
  clock.setDate(date.getTime());
  cpu.al = 0;
}

function getTime(kernel: Kernel): void {
  const { cpu } = kernel;
  const now = readClock(kernel);
  cpu.cx = (now.getUTCHours() << 8) | now.getUTCMinutes();
  cpu.dx = (now.getUTCSeconds() << 8) | (now.getUTCMilliseconds() / 10);
  cpu.al = 0;
}

function setTime({ cpu, clock }: Kernel): void {
  const { ch: hour, cl: minute, dh: second, dl: hundredths } = cpu;
  if (hour > 23 || minute > 59 || second > 59 || hundredths > 99) throw new DosError(Fault.InvalidData);
  clock.setTimeOfDay(Date.UTC(1970, 0, 1, hour, minute, second, hundredths * 10));
  cpu.al = 0;
}

/** The version comes from the PSP, where SETVER and its kin change it. */
function getVersion({ cpu, memory, variables }: Kernel): void {
  cpu.bx = cpu.al === 1 ? 0 : MICROSOFT << 8;
  cpu.cx = 0;
  cpu.ax = memory.read16(variables.inPsp(Psp.Version));
}

function swapBreakChecking({ cpu, variables }: Kernel): void {
  const old = variables.byte(Data.BreakChecking);
  variables.setByte(Data.BreakChecking, cpu.dl & 1);
  cpu.dl = old;
}

function getError({ cpu, variables }: Kernel): void {
  cpu.ax = variables.word(Data.ErrorCode);
  cpu.bh = variables.byte(Data.ErrorClass);
  cpu.bl = variables.byte(Data.ErrorAction);
  cpu.ch = variables.byte(Data.ErrorLocus);
}

/** DS:DX points to the values of AX, BX and CX that function 59h is to give. */
function setError({ memory, variables, dsDx }: Kernel): void {
  const [codeLow, codeHigh, action, errorClass, , locus] = memory.readBytes(dsDx, 6);
  variables.setBytes(Data.ErrorLocus, [locus, codeLow, codeHigh, action, errorClass]);
}

/** The kernel's stacks are in the part to swap while a call is in progress. */
function getSwappableArea({ cpu }: Kernel): void {
  [cpu.ds, cpu.si] = parts(dataPointer(Data.SwappableArea));
  cpu.cx = Data.OuterStackTop - Data.SwappableArea;
  cpu.dx = Data.AlwaysSwappedEnd - Data.SwappableArea;
}

function getMachineName({ cpu, memory, dsDx }: Kernel): void {
  memory.writeBytes(dsDx, memory.readBytes(Data.Base + Data.MachineName, MACHINE_NAME_SIZE));
  cpu.cx = 0;
}

function pointTo(offset: Data): (kernel: Kernel) => void {
  return ({ cpu }) => void ([cpu.es, cpu.bx] = parts(dataPointer(offset)));
}

const BAD_SUBFUNCTION = plain("unsupported", ({ cpu }) => void (cpu.al = 0xff));

export const SYSTEM_FUNCTIONS: FunctionTable = {
  0x25: plain("set vector {al} {ds:dx}", ({ cpu, memory }) => setVector(memory, cpu.al, farPointer(cpu.ds, cpu.dx))),
  0x2a: plain("get date -> {#cx}-{#dh}-{#dl}", getDate),
  0x2b: withStatus("set date {#cx}-{#dh}-{#dl}", setDate),
  0x2c: plain("get time -> {#ch}:{#cl}:{#dh}", getTime),
  0x2d: withStatus("set time {#ch}:{#cl}:{#dh}", setTime),
  0x30: plain("get version -> {#al}.{#ah}", getVersion),
  0x33: subfunctions(
    {
      0: plain("get break checking -> {#dl}", (k) => void (k.cpu.dl = k.variables.byte(Data.BreakChecking))),
      1: plain("set break checking {#dl}", (k) => k.variables.setByte(Data.BreakChecking, k.cpu.dl & 1)),
      2: plain("swap break checking {#dl} -> {#dl}", swapBreakChecking),
      5: plain("get boot drive -> {#dl}", (k) => void (k.cpu.dl = k.variables.byte(Data.BootDrive))),
      6: plain("get true version -> {#bl}.{#bh}", (k) => void Object.assign(k.cpu, { bx: DOS_VERSION, dx: 0 })),
    },
    BAD_SUBFUNCTION,
  ),
  0x34: plain("get InDOS address -> {es:bx}", pointTo(Data.InDos)),
  0x35: plain("get vector {al} -> {es:bx}", ({ cpu, memory }) => {
    [cpu.es, cpu.bx] = parts(getVector(memory, cpu.al));
  }),
  0x37: subfunctions(
    {
      0: plain("get switch character -> {'dl}", (k) => void Object.assign(k.cpu, { al: 0, dl: "/".charCodeAt(0) })),
      1: plain("set switch character {'dl}", ({ cpu }) => void (cpu.al = 0)),
      2: plain("get device availability", (k) => void Object.assign(k.cpu, { al: 0, dl: 0xff })),
      3: plain("set device availability", ({ cpu }) => void (cpu.al = 0)),
    },
    BAD_SUBFUNCTION,
  ),
  0x52: plain("get list of lists -> {es:bx}", pointTo(Data.ListOfLists)),
  0x59: plain("get extended error -> {#ax}", getError),
  0x5d: subfunctions({
    0x06: withCarry("get swappable area -> {ds:si}", getSwappableArea),
    0x0a: plain("set extended error", setError),
  }),
  0x5e: subfunctions({ 0: withCarry("get machine name", getMachineName) }),
  0x5f: subfunctions({}),
  0x64: plain("set look-ahead flag", doNothing),
};
