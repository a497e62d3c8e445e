import { PrinterControl, PrinterRegister } from "../devices/printer.js";
import { DIVISOR_ACCESS, LineStatus, ModemControl, UartRegister } from "../devices/uart.js";
import type { Board } from "../services/board.js";
import { serve, type ServiceTable } from "../services/interrupts.js";
import { callInterrupt, type GuestTask } from "../services/tasks.js";
import { Bda } from "./data-area.js";
import { romAddress } from "./rom.js";

const SERIAL_SLOTS = 4;
const SERIAL_TIMEOUT = 0x80;
const SERIAL_ERRORS = 0x1e;
const PRINTER_SLOTS = 3;
const PRINTER_TIMEOUT = 0x01;
/** Timeout, I/O error and out of paper. */
const PRINTER_FAILURES = 0x29;
/** The acknowledge and error lines are low when active. */
const PRINTER_INVERTED_LINES = 0x48;

const enum PrintScreenStatus {
  Done = 0x00,
  Busy = 0x01,
  Failed = 0xff,
}

/** The port that a table in the data area gives for the device in DX, or 0. */
function basePort({ cpu, memory }: Board, table: Bda, slots: number): number {
  return cpu.dx < slots ? memory.read16(table + 2 * cpu.dx) : 0;
}

/** INT 14h. */
export function installSerialServices(board: Board): void {
  const { cpu, memory, ports } = board;
  const base = (): number => basePort(board, Bda.SerialPorts, SERIAL_SLOTS);
  const read = (register: UartRegister): number => ports.read8(base() + register);
  const write = (register: UartRegister, value: number): void => ports.write8(base() + register, value);

  function reportStatus(): void {
    cpu.ah = read(UartRegister.LineStatus);
    cpu.al = read(UartRegister.ModemStatus);
  }

  const services: ServiceTable = {
    0x00: {
      name: "set up serial port",
      run() {
        write(UartRegister.LineControl, DIVISOR_ACCESS);
        ports.write16(base(), memory.read16(romAddress(memory, "baudDivisors") + 2 * (cpu.al >> 5)));
        write(UartRegister.LineControl, cpu.al & 0x1f);
        write(UartRegister.InterruptEnable, 0);
        reportStatus();
      },
    },
    0x01: {
      name: "send byte",
      run() {
        write(UartRegister.ModemControl, ModemControl.TerminalReady | ModemControl.RequestToSend);
        write(UartRegister.Data, cpu.al);
        cpu.ah = read(UartRegister.LineStatus);
      },
    },
    0x02: {
      name: "receive byte",
      run() {
        const status = read(UartRegister.LineStatus);
        cpu.ah = status & LineStatus.DataReady ? status & SERIAL_ERRORS : status | SERIAL_TIMEOUT;
        if (status & LineStatus.DataReady) cpu.al = read(UartRegister.Data);
      },
    },
    0x03: { name: "get serial status", run: reportStatus },
  };

  board.traps.on("bios.serial", () => {
    if (!serve(board, 0x14, cpu.ah, base() === 0 ? {} : services) && services[cpu.ah]) cpu.ah = SERIAL_TIMEOUT;
  });
}

/** INT 17h and INT 05h. */
export function installPrinterServices(board: Board): void {
  const { cpu, memory, ports } = board;
  const base = (): number => basePort(board, Bda.PrinterPorts, PRINTER_SLOTS);

  function reportStatus(): void {
    cpu.ah = (ports.read8(base() + PrinterRegister.Status) & 0xf8) ^ PRINTER_INVERTED_LINES;
  }

  function pulse(control: number): void {
    ports.write8(base() + PrinterRegister.Control, control);
    ports.write8(base() + PrinterRegister.Control, PrinterControl.Idle);
    reportStatus();
  }

  const services: ServiceTable = {
    0x00: {
      name: "print byte",
      run() {
        ports.write8(base() + PrinterRegister.Data, cpu.al);
        pulse(PrinterControl.Idle | PrinterControl.Strobe);
      },
    },
    0x01: { name: "reset printer", run: () => pulse(PrinterControl.Select) },
    0x02: { name: "get printer status", run: reportStatus },
  };

  board.traps.on("bios.printer", () => {
    if (!serve(board, 0x17, cpu.ah, base() === 0 ? {} : services) && services[cpu.ah]) cpu.ah = PRINTER_TIMEOUT;
  });
  board.traps.on("bios.printScreen", () => {
    if (memory.read8(Bda.PrintScreenStatus) === PrintScreenStatus.Busy) return;
    board.trace.line("INT 05h print screen");
    board.tasks.start(printScreen(board));
  });
}

/** Goes through INT 10h and INT 17h, so that spoolers and graphics modes work. */
function* printScreen({ memory }: Board): GuestTask {
  let failures = 0;
  function* print(...bytes: number[]): GuestTask {
    for (const byte of bytes)
      failures |= ((yield* callInterrupt(0x17, { ax: byte, dx: 0 })).ax >> 8) & PRINTER_FAILURES;
  }

  memory.write8(Bda.PrintScreenStatus, PrintScreenStatus.Busy);
  const { ax: mode, bx } = yield* callInterrupt(0x10, { ah: 0x0f });
  const { dx: cursor } = yield* callInterrupt(0x10, { ah: 0x03, bx });
  const lastRow = memory.read8(Bda.LastRow) || 24;
  yield* print(0x0d, 0x0a);
  for (let row = 0; row <= lastRow && !failures; row++) {
    for (let column = 0; column < mode >> 8; column++) {
      yield* callInterrupt(0x10, { ah: 0x02, bx, dh: row, dl: column });
      const { ax: cell } = yield* callInterrupt(0x10, { ah: 0x08, bx });
      yield* print(cell & 0xff || 0x20);
    }
    yield* print(0x0d, 0x0a);
  }
  yield* callInterrupt(0x10, { ah: 0x02, bx, dx: cursor });
  memory.write8(Bda.PrintScreenStatus, failures ? PrintScreenStatus.Failed : PrintScreenStatus.Done);
}
