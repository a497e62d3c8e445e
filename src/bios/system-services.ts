import { hex } from "../base/numbers.js";
import { linear, offsetOf, segmentOf } from "../bus/address.js";
import { Flag } from "../cpu/cpu.js";
import type { Chipset } from "../devices/chipset.js";
import { Cmos } from "../devices/rtc.js";
import type { Board } from "../services/board.js";
import { serve, serviceLabel, setReturnFlag, type Service, type ServiceTable } from "../services/interrupts.js";
import { Bda } from "./data-area.js";
import { romPointer, tellStub } from "./rom.js";
import type { Waits } from "./waits.js";

const enum Failure {
  Exception = 0x02,
  Busy = 0x83,
  Unsupported = 0x86,
}

/** Offsets in the descriptor table of a block move. */
const enum MoveTable {
  SourceBase = 0x12,
  TargetBase = 0x1a,
}

const LONGEST_MOVE_WORDS = 0x8000;
/** Both the keyboard controller and port 92h work the gate. */
const A20_METHODS = 0x03;
/** What function 84h reports at the two ends of an axis. */
const AXIS_LOWEST = 6;
const AXIS_RANGE = 250;

/** INT 11h, 12h and 15h. */
export function installSystemServices(board: Board, { lines, rtc, gamePort }: Chipset, waits: Waits): void {
  const { cpu, memory, clock, traps } = board;
  const extendedKilobytes = (): number =>
    rtc.read(Cmos.ExtendedMemoryFound) | (rtc.read(Cmos.ExtendedMemoryFound + 1) << 8);

  function fail(status: Failure): void {
    cpu.ah = status;
    setReturnFlag(board, Flag.Carry, true);
  }

  function refuseSubfunction(): void {
    board.trace.unsupported(`${serviceLabel(0x15, cpu.ah)} AL=${hex(cpu.al, 2)}h`);
    fail(Failure.Unsupported);
  }

  function controlA20(): void {
    if (cpu.al > 3) return refuseSubfunction();
    if (cpu.al <= 1) lines.a20 = cpu.al === 1;
    if (cpu.al === 3) cpu.bx = A20_METHODS;
    if (cpu.al === 2) cpu.al = Number(lines.a20);
    cpu.ah = 0;
  }

  function moveBlock(): void {
    const words = cpu.cx;
    setReturnFlag(board, Flag.Zero, words <= LONGEST_MOVE_WORDS);
    if (words > LONGEST_MOVE_WORDS) return fail(Failure.Exception);
    const base = (field: MoveTable): number => memory.read32(linear(cpu.es, cpu.si + field)) & 0xff_ffff;
    const [source, target] = [base(MoveTable.SourceBase), base(MoveTable.TargetBase)];
    const { a20 } = lines;
    lines.a20 = true;
    memory.writeBytes(target, memory.readBytes(source, words * 2));
    lines.a20 = a20;
    clock.charge(words);
    cpu.ah = 0;
  }

  function readJoysticks(): void {
    if (cpu.dx > 1) return fail(Failure.Unsupported);
    if (cpu.dx === 0) {
      cpu.al = gamePort.buttons;
      return;
    }
    [cpu.ax, cpu.bx, cpu.cx, cpu.dx] = [0, 1, 2, 3].map((axis) => {
      const travel = gamePort.travel(axis);
      return travel === undefined ? 0 : Math.round(AXIS_LOWEST + AXIS_RANGE * travel);
    });
  }

  /** These exist only to be hooked by a multitasker. */
  const hook = (name: string): Service => ({ name, run: () => (cpu.ah = 0) });

  const everyModel: ServiceTable = {
    0x80: hook("device open"),
    0x81: hook("device close"),
    0x82: hook("program end"),
    0x83: {
      name: "event wait",
      run() {
        if (cpu.al === 1) waits.cancelEvent();
        else if (!waits.startEvent()) fail(Failure.Busy);
      },
    },
    0x84: { name: "read joysticks", run: readJoysticks },
    0x85: hook("SysReq key"),
    0x86: {
      name: "wait",
      inputs: () => `${cpu.cx * 0x1_0000 + cpu.dx} microseconds`,
      run: () => (waits.startDelay() ? (cpu.ah = 0) : fail(Failure.Busy)),
    },
    0x88: {
      name: "get extended memory size",
      run: () => (cpu.ax = extendedKilobytes()),
      outputs: () => `${cpu.ax} KB`,
    },
    0x90: hook("device busy"),
    0x91: hook("interrupt complete"),
    0xc0: {
      name: "get configuration",
      run() {
        cpu.es = segmentOf(romPointer(memory, "configuration"));
        cpu.bx = offsetOf(romPointer(memory, "configuration"));
        cpu.ah = 0;
      },
    },
  };

  const withExtendedMemory: ServiceTable = {
    ...everyModel,
    0x24: { name: "A20 gate", inputs: () => `AL=${hex(cpu.al, 2)}h`, run: controlA20 },
    0x87: { name: "move block", inputs: () => `${cpu.cx} words`, run: moveBlock },
    0xe8: {
      name: "get memory sizes",
      run() {
        if (cpu.al !== 0x01) return refuseSubfunction();
        cpu.ax = cpu.cx = extendedKilobytes();
        cpu.bx = cpu.dx = 0;
      },
    },
  };

  traps.on("bios.system", () => {
    tellStub(cpu, false);
    setReturnFlag(board, Flag.Carry, false);
    if (!serve(board, 0x15, cpu.ah, lines.hasExtendedMemory ? withExtendedMemory : everyModel)) {
      fail(Failure.Unsupported);
    }
  });

  function reportField(trap: string, vector: number, name: string, field: Bda): void {
    traps.on(trap, () => {
      cpu.ax = memory.read16(field);
      if (board.trace.enabled) board.trace.line(`INT ${hex(vector, 2)}h ${name} -> ${hex(cpu.ax, 4)}h`);
    });
  }
  reportField("bios.equipment", 0x11, "get equipment", Bda.Equipment);
  reportField("bios.memorySize", 0x12, "get memory size", Bda.MemoryKilobytes);
}
