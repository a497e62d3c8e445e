import type { Bus } from "../bus/bus.js";
import type { InterruptSource } from "../cpu/cpu.js";

export const enum Irq {
  Timer = 0,
  Keyboard = 1,
  Cascade = 2,
  Serial = 4,
  OtherSoundBlaster = 5,
  SoundBlaster = 7,
  Printer = Irq.SoundBlaster,
  RealTimeClock = 8,
  Coprocessor = 13,
}

export const enum PicPort {
  Master = 0x20,
  MasterMask = 0x21,
  Slave = 0xa0,
  SlaveMask = 0xa1,
}

const enum Icw1 {
  NeedsIcw4 = 0x01,
  Single = 0x02,
  LevelTriggered = 0x08,
  Marker = 0x10,
}

const enum Ocw2 {
  EndOfInterrupt = 0x20,
  Specific = 0x40,
  Rotate = 0x80,
}

const enum Ocw3 {
  InService = 0x01,
  SelectRegister = 0x02,
  Poll = 0x04,
  Marker = 0x08,
  SpecialMask = 0x20,
  SelectMaskMode = 0x40,
}

const ICW4_AUTO_EOI = 0x02;
const POLL_FOUND = 0x80;
const LEVELS = 8;
const NONE = -1;
/** The level that the chip names when its request has gone away. */
const SPURIOUS = 7;

/** One 8259A. */
class Pic {
  readonly state = {
    lines: 0,
    requests: 0,
    inService: 0,
    mask: 0xff,
    vectorBase: 0,
    /** The level with the highest priority. */
    first: 0,
    icw1: 0,
    /** The number of the initialisation word that comes next, or 0. */
    nextIcw: 0,
    autoEoi: false,
    rotateOnAutoEoi: false,
    specialMask: false,
    readInService: false,
    polled: false,
  };

  /** The level that should interrupt the CPU now, or `NONE`. */
  get winner(): number {
    const { requests, mask, inService, specialMask } = this.state;
    const wanted = requests & ~mask;
    if (wanted === 0) return NONE;
    const blocking = specialMask ? inService & ~mask : inService;
    const level = this.highest(wanted | blocking);
    return blocking & (1 << level) ? NONE : level;
  }

  setLine(level: number, high: boolean): void {
    const { state } = this;
    const bit = 1 << level;
    state.requests = high ? state.requests | (bit & ~state.lines) : state.requests & ~bit;
    state.lines = high ? state.lines | bit : state.lines & ~bit;
  }

  /** Moves the winning request into service, and returns its level. */
  accept(): number {
    const { state, winner } = this;
    if (winner === NONE) return SPURIOUS;
    state.requests &= ~(1 << winner);
    if (state.icw1 & Icw1.LevelTriggered) state.requests |= state.lines;
    if (!state.autoEoi) state.inService |= 1 << winner;
    else if (state.rotateOnAutoEoi) state.first = (winner + 1) % LEVELS;
    return winner;
  }

  read(port: number): number {
    const { state } = this;
    if (state.polled) {
      state.polled = false;
      return this.winner === NONE ? 0 : POLL_FOUND | this.accept();
    }
    if (port & 1) return state.mask;
    return state.readInService ? state.inService : state.requests;
  }

  write(port: number, value: number): void {
    if (port & 1) this.writeData(value);
    else if (value & Icw1.Marker) this.initialise(value);
    else if (value & Ocw3.Marker) this.selectModes(value);
    else this.endOrRotate(value);
  }

  private initialise(icw1: number): void {
    const modes = { autoEoi: false, rotateOnAutoEoi: false, specialMask: false, readInService: false, polled: false };
    Object.assign(this.state, modes, { icw1, nextIcw: 2, requests: 0, inService: 0, mask: 0, first: 0 });
  }

  private writeData(value: number): void {
    const { state } = this;
    const word = state.nextIcw;
    if (word === 0) state.mask = value;
    if (word === 2) state.vectorBase = value & -LEVELS;
    if (word === 4) state.autoEoi = (value & ICW4_AUTO_EOI) !== 0;

    if (word === 2 && !(state.icw1 & Icw1.Single)) state.nextIcw = 3;
    else state.nextIcw = (word === 2 || word === 3) && state.icw1 & Icw1.NeedsIcw4 ? 4 : 0;
  }

  private selectModes(ocw3: number): void {
    const { state } = this;
    if (ocw3 & Ocw3.SelectRegister) state.readInService = (ocw3 & Ocw3.InService) !== 0;
    if (ocw3 & Ocw3.SelectMaskMode) state.specialMask = (ocw3 & Ocw3.SpecialMask) !== 0;
    state.polled = (ocw3 & Ocw3.Poll) !== 0;
  }

  private endOrRotate(ocw2: number): void {
    const { state } = this;
    if (!(ocw2 & (Ocw2.EndOfInterrupt | Ocw2.Specific))) {
      state.rotateOnAutoEoi = (ocw2 & Ocw2.Rotate) !== 0;
      return;
    }
    const candidates = state.specialMask ? state.inService & ~state.mask : state.inService;
    const level = ocw2 & Ocw2.Specific ? ocw2 % LEVELS : this.highest(candidates);
    if (level === NONE) return;
    if (ocw2 & Ocw2.EndOfInterrupt) state.inService &= ~(1 << level);
    if (ocw2 & Ocw2.Rotate) state.first = (level + 1) % LEVELS;
  }

  private highest(levels: number): number {
    for (let rank = 0; rank < LEVELS; rank++) {
      const level = (this.state.first + rank) % LEVELS;
      if (levels & (1 << level)) return level;
    }
    return NONE;
  }
}

/** The AT's two interrupt controllers, the second cascaded into IRQ 2 of the first. */
export class InterruptController implements InterruptSource {
  pending = false;
  private readonly master = new Pic();
  private readonly slave = new Pic();

  constructor(private readonly bus: Bus) {
    this.attach("pic.master", PicPort.Master, this.master);
    this.attach("pic.slave", PicPort.Slave, this.slave);
  }

  /** A rising line makes a request; a falling one withdraws a request that has not been served. */
  setLine(irq: number, high: boolean): void {
    this.chipOf(irq).setLine(irq % LEVELS, high);
    this.update();
  }

  /** Makes a request that stays until it is served. */
  pulse(irq: number): void {
    this.chipOf(irq).state.requests |= 1 << (irq % LEVELS);
    this.update();
  }

  isMasked(irq: number): boolean {
    return (this.chipOf(irq).state.mask & (1 << (irq % LEVELS))) !== 0;
  }

  acknowledge(): number {
    const { master, slave } = this;
    const level = master.accept();
    const vector = level === Irq.Cascade ? slave.state.vectorBase + slave.accept() : master.state.vectorBase + level;
    if (level === Irq.Cascade) master.setLine(Irq.Cascade, false);
    this.update();
    return vector;
  }

  private chipOf(irq: number): Pic {
    return irq < LEVELS ? this.master : this.slave;
  }

  private attach(name: "pic.master" | "pic.slave", firstPort: number, chip: Pic): void {
    this.bus.states.keep(name, chip.state, () => (this.pending = this.master.winner !== NONE));
    this.bus.ports.attach(firstPort, 2, {
      read: (port) => {
        const value = chip.read(port);
        this.update();
        return value;
      },
      write: (port, value) => {
        chip.write(port, value);
        this.update();
      },
    });
  }

  private update(): void {
    const wasPending = this.pending;
    this.master.setLine(Irq.Cascade, this.slave.winner !== NONE);
    this.pending = this.master.winner !== NONE;
    if (this.pending && !wasPending) this.bus.clock.endSlice();
  }
}
