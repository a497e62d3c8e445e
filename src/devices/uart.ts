import { Signal } from "../base/events.js";
import type { Bus } from "../bus/bus.js";
import type { Timer } from "../bus/clock.js";
import { Irq, type InterruptController } from "./pic.js";

export const COM1_PORT = 0x3f8;
/** The baud rate at a divisor of one. */
export const FASTEST_BAUD = 115_200;
/** The bit of the line control register that puts the divisor in place of the first two registers. */
export const DIVISOR_ACCESS = 0x80;

export const enum UartRegister {
  Data,
  InterruptEnable,
  /** Controls the FIFO when written. */
  InterruptCause,
  LineControl,
  ModemControl,
  LineStatus,
  ModemStatus,
  Scratch,
}

export const enum LineStatus {
  DataReady = 0x01,
  Overrun = 0x02,
  TransmitterEmpty = 0x60,
}

export const enum ModemControl {
  TerminalReady = 0x01,
  RequestToSend = 0x02,
  Out1 = 0x04,
  /** Connects the chip's interrupt to the bus. */
  Out2 = 0x08,
  Loopback = 0x10,
}

const enum ModemStatus {
  ClearToSend = 0x10,
  DataSetReady = 0x20,
  Ring = 0x40,
  Carrier = 0x80,
}

const enum Enable {
  Received = 0x01,
  Transmitted = 0x02,
  LineStatus = 0x04,
  ModemStatus = 0x08,
}

const enum Cause {
  ModemStatus = 0x00,
  None = 0x01,
  Transmitted = 0x02,
  Received = 0x04,
  LineStatus = 0x06,
  Timeout = 0x0c,
  FifoEnabled = 0xc0,
}

const enum FifoControl {
  Enable = 0x01,
  ClearReceiver = 0x02,
}

const FIFO_SIZE = 16;
const TRIGGER_LEVELS = [1, 4, 8, 14];
const BITS_PER_CHARACTER = 10;

/** A 16550A as COM1. It sends at once, and receives at the baud rate from a far end that waits while it is full. */
export class Uart {
  readonly sent = new Signal<[byte: number]>();

  private readonly state = {
    divisor: FASTEST_BAUD / 9600,
    enabled: 0,
    fifoControl: 0,
    lineControl: 0x03,
    modemControl: 0,
    modemChanges: 0,
    scratch: 0,
    overrun: false,
    transmitted: false,
    received: [] as number[],
    /** What the far end has still to send, last byte first. */
    incoming: [] as number[],
  };
  private readonly timer: Timer;

  constructor(
    private readonly bus: Bus,
    private readonly pic: InterruptController,
  ) {
    bus.states.keep("serial", this.state);
    this.timer = bus.clock.createTimer("serial", () => {
      if (this.canReceive) this.state.received.push(...this.state.incoming.splice(-1));
      this.update();
    });
    bus.ports.attach(COM1_PORT, 8, {
      read: (port) => {
        const value = this.read(port - COM1_PORT);
        this.update();
        return value;
      },
      write: (port, value) => {
        this.write(port - COM1_PORT, value);
        this.update();
      },
      steadyUntil: (port) => (port === COM1_PORT + UartRegister.LineStatus && !this.state.overrun ? Infinity : 0),
    });
  }

  /** Sends bytes to the guest. */
  receive(bytes: Iterable<number>): void {
    this.state.incoming = [...bytes].reverse().concat(this.state.incoming);
    this.update();
  }

  private get loopback(): boolean {
    return (this.state.modemControl & ModemControl.Loopback) !== 0;
  }

  private get fifoEnabled(): boolean {
    return (this.state.fifoControl & FifoControl.Enable) !== 0;
  }

  private get full(): boolean {
    return this.state.received.length >= (this.fifoEnabled ? FIFO_SIZE : 1);
  }

  private get canReceive(): boolean {
    return this.state.incoming.length > 0 && !this.full && !this.loopback;
  }

  private get modemLines(): number {
    if (!this.loopback) return ModemStatus.ClearToSend | ModemStatus.DataSetReady | ModemStatus.Carrier;
    const { modemControl } = this.state;
    return (
      (modemControl & ModemControl.TerminalReady ? ModemStatus.DataSetReady : 0) |
      (modemControl & ModemControl.RequestToSend ? ModemStatus.ClearToSend : 0) |
      ((modemControl & (ModemControl.Out1 | ModemControl.Out2)) << 4)
    );
  }

  private get cause(): Cause {
    const { enabled, overrun, received, transmitted, modemChanges, fifoControl } = this.state;
    if (enabled & Enable.LineStatus && overrun) return Cause.LineStatus;
    if (enabled & Enable.Received && received.length > 0) {
      return this.fifoEnabled && received.length < TRIGGER_LEVELS[fifoControl >> 6] ? Cause.Timeout : Cause.Received;
    }
    if (enabled & Enable.Transmitted && transmitted) return Cause.Transmitted;
    return enabled & Enable.ModemStatus && modemChanges ? Cause.ModemStatus : Cause.None;
  }

  private read(register: UartRegister): number {
    const { state, cause } = this;
    const { overrun, modemChanges } = state;
    if (state.lineControl & DIVISOR_ACCESS && register < 2) return state.divisor >> (8 * register);
    switch (register) {
      case UartRegister.Data:
        return state.received.shift() ?? 0;
      case UartRegister.InterruptEnable:
        return state.enabled;
      case UartRegister.InterruptCause:
        if (cause === Cause.Transmitted) state.transmitted = false;
        return this.fifoEnabled ? cause | Cause.FifoEnabled : cause;
      case UartRegister.LineControl:
        return state.lineControl;
      case UartRegister.ModemControl:
        return state.modemControl;
      case UartRegister.LineStatus:
        state.overrun = false;
        return (
          LineStatus.TransmitterEmpty |
          (state.received.length > 0 ? LineStatus.DataReady : 0) |
          (overrun ? LineStatus.Overrun : 0)
        );
      case UartRegister.ModemStatus:
        state.modemChanges = 0;
        return this.modemLines | modemChanges;
      case UartRegister.Scratch:
        return state.scratch;
    }
  }

  private write(register: UartRegister, value: number): void {
    const { state } = this;
    if (state.lineControl & DIVISOR_ACCESS && register < 2) {
      state.divisor = register === 0 ? (state.divisor & 0xff00) | value : (value << 8) | (state.divisor & 0xff);
      return;
    }
    switch (register) {
      case UartRegister.Data:
        return this.transmit(value);
      case UartRegister.InterruptEnable:
        if (value & ~state.enabled & Enable.Transmitted) state.transmitted = true;
        state.enabled = value & 0x0f;
        return;
      case UartRegister.InterruptCause:
        if (value & FifoControl.ClearReceiver || (value ^ state.fifoControl) & FifoControl.Enable) state.received = [];
        state.fifoControl = value;
        return;
      case UartRegister.LineControl:
        state.lineControl = value;
        return;
      case UartRegister.ModemControl:
        return this.setModemControl(value);
      case UartRegister.Scratch:
        state.scratch = value;
    }
  }

  private transmit(byte: number): void {
    const { state } = this;
    // The interrupt line drops while the byte is on its way, so that its end is a new edge.
    state.transmitted = false;
    this.update();
    state.transmitted = true;
    if (!this.loopback) this.sent.emit(byte);
    else if (this.full) state.overrun = true;
    else state.received.push(byte);
  }

  private setModemControl(value: number): void {
    const before = this.modemLines;
    this.state.modemControl = value & 0x1f;
    // Only the end of a ring counts as a change.
    const changed = (before ^ this.modemLines) & ~(this.modemLines & ModemStatus.Ring);
    this.state.modemChanges |= changed >> 4;
  }

  private update(): void {
    const { modemControl, divisor } = this.state;
    const connected = (modemControl & ModemControl.Out2) !== 0 && !this.loopback;
    this.pic.setLine(Irq.Serial, connected && this.cause !== Cause.None);
    if (!this.canReceive || this.timer.armed) return;
    this.timer.after(this.bus.clock.ticksIn((BITS_PER_CHARACTER * (divisor || 1)) / FASTEST_BAUD));
  }
}
