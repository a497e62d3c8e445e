import { Signal } from "../base/events.js";
import type { Bus } from "../bus/bus.js";
import { Irq, type InterruptController } from "./pic.js";

export const LPT1_PORT = 0x378;

export const enum PrinterRegister {
  Data,
  Status,
  Control,
}

export const enum PrinterControl {
  Strobe = 0x01,
  NotReset = 0x04,
  Select = 0x08,
  Idle = NotReset | Select,
  Interrupt = 0x10,
  Unused = 0xe0,
}

/** Selected, with paper, and neither busy nor acknowledging. */
const READY = 0xdf;

/** A parallel port with a printer that is always ready. */
export class Printer {
  readonly sent = new Signal<[byte: number]>();

  constructor({ ports, states }: Bus, pic: InterruptController) {
    const state = states.keep("printer", { data: 0, control: PrinterControl.Idle as number });
    ports.attach(LPT1_PORT + PrinterRegister.Data, 1, {
      read: () => state.data,
      write: (_port, value) => void (state.data = value),
    });
    ports.attach(LPT1_PORT + PrinterRegister.Status, 1, { read: () => READY });
    ports.attach(LPT1_PORT + PrinterRegister.Control, 1, {
      read: () => state.control | PrinterControl.Unused,
      write: (_port, value) => {
        const strobed = value & ~state.control & PrinterControl.Strobe;
        state.control = value;
        if (!strobed) return;
        this.sent.emit(state.data);
        if (value & PrinterControl.Interrupt) pic.pulse(Irq.Printer);
      },
    });
  }
}
