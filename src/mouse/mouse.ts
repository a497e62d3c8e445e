import { Signal } from "../base/events.js";
import { image as driverProgram } from "../../firmware/mouse-com/image.js";
import { image } from "../../firmware/mouse/image.js";
import { clamp, hex } from "../base/numbers.js";
import { Bda, ShiftFlag } from "../bios/data-area.js";
import type { VideoBios } from "../bios/video/api.js";
import { linearOf, offsetOf, segmentOf } from "../bus/address.js";
import type { Timer } from "../bus/clock.js";
import type { Chipset } from "../devices/chipset.js";
import { Irq, PicPort } from "../devices/pic.js";
import type { Board } from "../services/board.js";
import { imageBytes, labelOffset, labelPointer, loadFirmware } from "../services/firmware.js";
import { InterruptHook } from "../services/hook.js";
import { getVector, serviceLabel, setVector } from "../services/interrupts.js";
import { ADVANCED_FUNCTIONS } from "./advanced-functions.js";
import type { ButtonChange, Mouse, MouseButton, MouseRegisters, MouseReport } from "./api.js";
import { Driver, type Action } from "./driver.js";
import { alternateHandlerFor, BASIC_FUNCTIONS, SHIFT_KEY_BITS } from "./functions.js";
import type { MouseFunction, MouseFunctions } from "./functions.js";
import { defaultSettings, type Handler } from "./settings.js";

export * from "./api.js";

const enum Vector {
  Video = 0x10,
  Disk = 0x13,
  Mouse = 0x33,
  Irq = 0x74,
}

const enum ShiftKeyBit {
  Shift = 0x20,
  Ctrl = 0x40,
  Alt = 0x80,
}

const MOUSE_IRQ = 12;
const IRET = 0xcf;
const READ_LIGHT_PEN = 0x04;
const BOTH_BUTTONS = 3;
const DISABLE = 0x1f;
const POLLS = [0x03, 0x05, 0x06, 0x0b];
const SERVICE_TICKS = 100;
/** A PS/2 mouse reports at most 200 times a second. */
const REPORT_SECONDS = 1 / 200;
/** Past this, as when a guest has masked the interrupt, the oldest actions are lost. */
const MOST_QUEUED = 4096;
/** Past this, a movement joins the one before it, so that the pointer keeps up with a fast hand. */
const LONGEST_TRAIL = 8;
const FARTHEST = 0x7fff;

const NO_REGISTERS: MouseRegisters = { ax: 0, bx: 0, cx: 0, dx: 0, si: 0, di: 0, es: 0 };

function describeRegisters(registers: Partial<MouseRegisters>): string {
  return Object.entries(registers)
    .map(([name, value]) => `${name.toUpperCase()}=${hex(value & 0xffff, 4)}`)
    .join(" ");
}

/** Connects the driver to the guest's interrupts and to the host's hand. */
class RomMouse implements Mouse {
  readonly buttonChanging = new Signal<[change: ButtonChange]>();
  readonly polled = new Signal();

  private readonly driver: Driver;
  private readonly state: { hooked: boolean; queue: Action[]; lastReport: number };
  private readonly reportTimer: Timer;
  private readonly serviceHook: InterruptHook;
  private readonly videoHook: InterruptHook;
  private readonly diskHook: InterruptHook;
  private readonly reported = new Signal<[MouseReport]>();
  private readonly functions: MouseFunctions = {
    ...BASIC_FUNCTIONS,
    ...ADVANCED_FUNCTIONS,
    [DISABLE]: { name: "disable driver", run: () => this.disable() },
  };

  constructor(
    private readonly board: Board,
    pic: Chipset["pic"],
    video: VideoBios,
  ) {
    const { traps } = board;
    loadFirmware(board.memory, image);
    this.driver = new Driver(board, video);
    this.state = board.states.keep("mouse", { hooked: false, queue: [], lastReport: 0 });
    this.reportTimer = board.clock.createTimer("mouse", () => pic.pulse(MOUSE_IRQ));
    this.serviceHook = new InterruptHook(
      board,
      "mouse.int33",
      Vector.Mouse,
      labelPointer(board.memory, image, "service"),
    );
    this.videoHook = new InterruptHook(board, "mouse.int10", Vector.Video, labelPointer(board.memory, image, "video"));
    this.diskHook = new InterruptHook(board, "mouse.int13", Vector.Disk, labelPointer(board.memory, image, "disk"));
    traps.on("mouse.install", () => (this.state.hooked ? this.takeVectors() : this.hook()));
    traps.on("mouse.service", () => this.serve());
    traps.on("mouse.event", () => this.deliver());
    traps.on("mouse.handled", () => this.leaveHandler());
    traps.on("mouse.video", () => this.serveLightPen());
    traps.on("mouse.disk", () => this.reclaimVector());
  }

  get busy(): boolean {
    return this.state.queue.length > 0;
  }

  get inUse(): boolean {
    return this.driver.state.inUse;
  }

  get cursorVisible(): boolean {
    return this.driver.cursorVisible;
  }

  get driverProgram(): Uint8Array {
    return imageBytes(driverProgram);
  }

  hook(): void {
    const { driver } = this;
    Object.assign(this.state, { hooked: true, queue: [] });
    this.videoHook.install();
    this.takeVectors();
    Object.assign(driver.state, { settings: defaultSettings(), buttons: 0, inUse: false });
    driver.reset();
  }

  hookBeforeBoot(): void {
    this.hook();
    this.diskHook.install();
  }

  moveToPixel(x: number, y: number): void {
    this.move("pixel", x, y);
  }

  moveToCell(column: number, row: number): void {
    this.move("cell", column, row);
  }

  moveBy(mickeysX: number, mickeysY: number): void {
    this.move("mickeys", mickeysX, mickeysY);
  }

  setButton(button: MouseButton, down: boolean): void {
    this.enqueue({ kind: "button", button, down });
  }

  call(given: Partial<MouseRegisters>): MouseRegisters {
    const registers = asWords({ ...NO_REGISTERS, ...given });
    return asWords({ ...registers, ...this.run(this.functions[registers.ax], registers) });
  }

  withCursorLifted<Result>(draw: () => Result): Result {
    const { driver } = this;
    return driver.cursorVisible ? driver.update(draw) : draw();
  }

  observe(observer: (report: MouseReport) => void): () => void {
    return this.reported.listen(observer);
  }

  private takeVectors(): void {
    const { memory, ports } = this.board;
    this.serviceHook.install();
    setVector(memory, Vector.Irq, labelPointer(memory, image, "irq"));
    ports.write8(PicPort.SlaveMask, ports.read8(PicPort.SlaveMask) & ~(1 << (MOUSE_IRQ % 8)));
    ports.write8(PicPort.MasterMask, ports.read8(PicPort.MasterMask) & ~(1 << Irq.Cascade));
  }

  /** A DOS that boots points INT 33h at an IRET. */
  private reclaimVector(): void {
    const { memory } = this.board;
    const vector = getVector(memory, Vector.Mouse);
    if (this.driver.state.enabled && (vector === 0 || memory.peek8(linearOf(vector)) === IRET)) this.takeVectors();
    this.diskHook.passOn();
  }

  private disable(): Partial<MouseRegisters> {
    const { driver, serviceHook } = this;
    driver.update(() => (driver.settings.hideCount = Math.min(driver.settings.hideCount, -1)));
    driver.state.enabled = false;
    return { es: segmentOf(serviceHook.previous), bx: offsetOf(serviceHook.previous) };
  }

  private run(service: MouseFunction | undefined, registers: MouseRegisters): Partial<MouseRegisters> {
    this.driver.state.inUse = true;
    return service?.run(this.driver, registers) ?? {};
  }

  private serve(): void {
    const { cpu, clock, trace } = this.board;
    const { ax, bx, cx, dx, si, di, es } = cpu;
    const service = this.functions[ax];
    const results = this.run(service, { ax, bx, cx, dx, si, di, es });
    Object.assign(cpu, results);
    clock.charge(SERVICE_TICKS);
    if (trace.enabled && service) {
      const call = `${serviceLabel(Vector.Mouse, ax)} ${service.name} ${describeRegisters({ bx, cx, dx })}`;
      trace.line([call, describeRegisters(results)].filter(Boolean).join(" -> "));
    } else if (trace.enabled) {
      trace.unsupported(serviceLabel(Vector.Mouse, ax));
    }
    if (POLLS.includes(ax)) this.polled.emit();
  }

  /** The pen is down while both buttons are. */
  private serveLightPen(): void {
    const { driver } = this;
    const { cpu } = this.board;
    const { buttons, screen, enabled } = driver.state;
    if (
      cpu.ah !== READ_LIGHT_PEN ||
      !enabled ||
      !driver.settings.lightPen ||
      (buttons & BOTH_BUTTONS) !== BOTH_BUTTONS
    ) {
      return this.videoHook.passOn();
    }
    const [x, y] = [driver.position("x"), driver.position("y")];
    cpu.ah = 1;
    cpu.bx = Math.floor((x * 8) / screen.x.cell);
    cpu.cx = screen.y.size > 0x100 ? y : y << 8;
    cpu.dl = Math.floor(x / screen.x.cell);
    cpu.dh = Math.floor(y / screen.y.cell);
  }

  private move(kind: "pixel" | "cell" | "mickeys", x: number, y: number): void {
    const { queue } = this.state;
    const whole = (value: number): number => clamp(Math.floor(value) || 0, -FARTHEST, FARTHEST);
    const last = queue.at(-1);
    if (queue.length < LONGEST_TRAIL || last?.kind !== kind) return this.enqueue({ kind, x: whole(x), y: whole(y) });
    const start = kind === "mickeys" ? last : { x: 0, y: 0 };
    queue[queue.length - 1] = { kind, x: whole(start.x + x), y: whole(start.y + y) };
  }

  private enqueue(action: Action): void {
    if (!this.state.hooked) return;
    if (this.state.queue.push(action) > MOST_QUEUED) this.state.queue.shift();
    this.scheduleReport();
  }

  private scheduleReport(): void {
    const { clock } = this.board;
    if (this.busy && !this.reportTimer.armed) {
      this.reportTimer.at(Math.max(clock.now, this.state.lastReport + clock.ticksIn(REPORT_SECONDS)));
    }
  }

  /** IRQ 12. While a handler runs, the report is put off. */
  private deliver(): void {
    const { driver, state } = this;
    const action = driver.state.inHandler ? undefined : state.queue.shift();
    state.lastReport = this.board.clock.now;
    this.reportTimer.cancel();
    this.scheduleReport();
    const report = action && driver.state.enabled && !this.isWithheld(action) ? driver.apply(action) : undefined;
    if (!report) return;
    this.reported.emit(report);
    const keys = this.shiftKeys();
    const alternate = keys ? alternateHandlerFor(driver, keys) : undefined;
    const alternateConditions = report.conditions & (alternate?.mask ?? 0) & ~SHIFT_KEY_BITS;
    const { handler } = driver.settings;
    if (alternate && alternateConditions) this.enterHandler(alternate, alternateConditions | keys, report);
    else if (report.conditions & handler.mask) this.enterHandler(handler, report.conditions, report);
  }

  private isWithheld(action: Action): boolean {
    if (action.kind !== "button") return false;
    const change = { button: action.button, down: action.down, withheld: false };
    this.buttonChanging.emit(change);
    return change.withheld;
  }

  private shiftKeys(): number {
    const flags = this.board.memory.read8(Bda.ShiftFlags);
    return (
      (flags & (ShiftFlag.LeftShift | ShiftFlag.RightShift) ? ShiftKeyBit.Shift : 0) |
      (flags & ShiftFlag.Ctrl ? ShiftKeyBit.Ctrl : 0) |
      (flags & ShiftFlag.Alt ? ShiftKeyBit.Alt : 0)
    );
  }

  private enterHandler({ segment, offset }: Handler, conditions: number, report: MouseReport): void {
    const { cpu } = this.board;
    if (segment === 0 && offset === 0) return;
    this.driver.state.inHandler = true;
    cpu.push16(image.segment);
    cpu.push16(labelOffset(this.board.memory, image, "handlerReturn"));
    const { buttons: bx, x: cx, y: dx, mickeysX: si, mickeysY: di } = report;
    Object.assign(cpu, { ax: conditions, bx, cx, dx, si, di, ds: image.segment, cs: segment, ip: offset });
  }

  private leaveHandler(): void {
    this.driver.state.inHandler = false;
  }
}

function asWords(registers: MouseRegisters): MouseRegisters {
  for (const name of Object.keys(registers) as (keyof MouseRegisters)[]) registers[name] &= 0xffff;
  return registers;
}

/** Loads the driver's ROM. A guest finds no mouse until `hook` is called. */
export function installMouse(board: Board, chipset: Pick<Chipset, "pic">, video: VideoBios): Mouse {
  return new RomMouse(board, chipset.pic, video);
}
