import type { Bus } from "../../bus/bus.js";
import type { Timer } from "../../bus/clock.js";
import { Irq, type InterruptController } from "../pic.js";
import type { SystemLines } from "../system-lines.js";
import type { Keyboard } from "./keyboard.js";

const DATA_PORT = 0x60;
const COMMAND_PORT = 0x64;

const enum Status {
  OutputFull = 0x01,
  SelfTestPassed = 0x04,
  LastWasCommand = 0x08,
  Unlocked = 0x10,
}

/** Bits of the command byte, the first in the controller's RAM. */
const enum Setting {
  Interrupt = 0x01,
  SelfTestPassed = 0x04,
  KeyboardDisabled = 0x10,
  Translate = 0x40,
  Usual = Interrupt | SelfTestPassed | Translate,
}

const enum OutputPort {
  Running = 0x01,
  A20 = 0x02,
  Others = 0xcc,
}

const enum Command {
  ReadRam = 0x20,
  WriteRam = 0x60,
  SelfTest = 0xaa,
  TestInterface = 0xab,
  DisableKeyboard = 0xad,
  EnableKeyboard = 0xae,
  ReadInputPort = 0xc0,
  ReadOutputPort = 0xd0,
  WriteOutputPort = 0xd1,
  WriteOutputBuffer = 0xd2,
  WriteAuxiliaryBuffer = 0xd3,
  WriteAuxiliary = 0xd4,
  DisableA20 = 0xdd,
  EnableA20 = 0xdf,
  ReadTestInputs = 0xe0,
  PulseOutputPort = 0xf0,
}

const RAM_SIZE = 32;
const SELF_TEST_RESULT = 0x55;
/** Unlocked, no manufacturing jumper, a colour display. */
const INPUT_PORT = 0xb0;
/** A byte's time on the keyboard's wire. Until then port 60h holds, so that chained handlers all read the same code. */
const BYTE_SECONDS = 0.001;

/** The AT's 8042, with no mouse port. */
export class KeyboardController {
  private readonly state = {
    ram: new Uint8Array(RAM_SIZE),
    output: 0,
    outputFull: false,
    lastWasCommand: false,
    /** The command that awaits its parameter, or 0. */
    command: 0,
    /** The first tick at which the keyboard can deliver another byte. */
    wireFreeAt: 0,
  };
  private readonly timer: Timer;

  constructor(
    private readonly bus: Bus,
    private readonly pic: InterruptController,
    private readonly lines: SystemLines,
    private readonly keyboard: Keyboard,
  ) {
    bus.states.keep("keyboardController", this.state);
    this.timer = bus.clock.createTimer("keyboardController", () => {
      if (this.canReceive) this.setOutput(keyboard.transmit());
    });
    keyboard.dataReady.listen(() => this.schedule());
    bus.ports.attach(DATA_PORT, 1, {
      read: () => this.readData(),
      write: (_port, value) => this.writeData(value),
      steadyUntil: () => (this.state.outputFull ? 0 : Infinity),
    });
    bus.ports.attach(COMMAND_PORT, 1, {
      read: () => this.status,
      write: (_port, value) => this.execute(value),
      steadyUntil: () => Infinity,
    });
  }

  /** Whether a key's code has still to reach the guest. */
  get busy(): boolean {
    return this.state.outputFull || this.keyboard.backlog > 0;
  }

  /** Leaves the controller as the self test does. */
  reset(): void {
    Object.assign(this.state, { outputFull: false, command: 0 });
    this.state.ram[0] = Setting.Usual;
    this.keyboard.reset();
    this.update();
  }

  private get status(): number {
    const { outputFull, lastWasCommand, ram } = this.state;
    const flags = (outputFull ? Status.OutputFull : 0) | (lastWasCommand ? Status.LastWasCommand : 0);
    return flags | (ram[0] & Status.SelfTestPassed) | Status.Unlocked;
  }

  private get canReceive(): boolean {
    return !this.state.outputFull && !(this.state.ram[0] & Setting.KeyboardDisabled) && this.keyboard.hasData;
  }

  private readData(): number {
    const { state } = this;
    const { clock } = this.bus;
    if (state.outputFull) {
      state.outputFull = false;
      state.wireFreeAt = clock.now + clock.ticksIn(BYTE_SECONDS);
      this.update();
    }
    return state.output;
  }

  private writeData(value: number): void {
    const { state } = this;
    const { command } = state;
    state.command = 0;
    state.lastWasCommand = false;
    if (command === 0) {
      state.ram[0] &= ~Setting.KeyboardDisabled;
      this.keyboard.receive(value);
    } else if (command === Command.WriteOutputPort) {
      this.lines.a20 = (value & OutputPort.A20) !== 0;
      if (!(value & OutputPort.Running)) this.lines.resetCpu();
    } else if (command === Command.WriteOutputBuffer) {
      this.setOutput(value);
    } else if (command < Command.WriteRam + RAM_SIZE) {
      state.ram[command - Command.WriteRam] = value;
    }
    this.update();
  }

  private execute(command: number): void {
    const { state } = this;
    const group = command & -RAM_SIZE;
    const hasParameter =
      group === Command.WriteRam || (command >= Command.WriteOutputPort && command <= Command.WriteAuxiliary);
    state.lastWasCommand = true;
    state.command = hasParameter ? command : 0;
    if (group === Command.ReadRam) return this.setOutput(state.ram[command - Command.ReadRam]);
    if (command >= Command.PulseOutputPort && !(command & OutputPort.Running)) return this.lines.resetCpu();
    switch (command) {
      case Command.SelfTest:
        return this.setOutput(SELF_TEST_RESULT);
      case Command.TestInterface:
      case Command.ReadTestInputs:
        return this.setOutput(0);
      case Command.ReadInputPort:
        return this.setOutput(INPUT_PORT);
      case Command.ReadOutputPort:
        return this.setOutput(OutputPort.Others | OutputPort.Running | (this.lines.a20 ? OutputPort.A20 : 0));
      case Command.DisableKeyboard:
        state.ram[0] |= Setting.KeyboardDisabled;
        return;
      case Command.EnableKeyboard:
        state.ram[0] &= ~Setting.KeyboardDisabled;
        return this.schedule();
      case Command.DisableA20:
      case Command.EnableA20:
        this.lines.a20 = command === Command.EnableA20;
    }
  }

  private setOutput(value: number): void {
    this.state.output = value;
    this.state.outputFull = true;
    this.update();
  }

  private update(): void {
    this.pic.setLine(Irq.Keyboard, this.state.outputFull && (this.state.ram[0] & Setting.Interrupt) !== 0);
    this.schedule();
  }

  private schedule(): void {
    if (this.canReceive) this.timer.at(Math.max(this.state.wireFreeAt, this.bus.clock.now));
  }
}
