import { Signal } from "../base/events.js";
import { signed16 } from "../base/numbers.js";
import { MouseCondition, type ButtonChange } from "../mouse/api.js";
import { virtualScreen } from "../mouse/screen.js";
import type { Pc } from "../pc/pc.js";
import { Pointer, type Point } from "../ts-bindings/engines/pointer.js";
import { TextScreen } from "../ts-bindings/engines/text-screen.js";
import { Devices } from "../ts-bindings/host/session/devices.js";
import type { Grants } from "./grants.js";
import { KeyFeed } from "./key-feed.js";
import { Overlay } from "./overlay.js";
import { slotOf, type Slot } from "./slot.js";
import type { Button } from "./stored/common.js";
import type { ResidentName, ResidentState } from "./stored/format.js";

const TICK_SECONDS = 0.001;
/** Function 3 of INT 33h. Made on the driver itself, it does not count as a poll of the application's. */
const MOUSE_STATUS = { ax: 3 };
/** By the driver's numbers. */
const BUTTONS: readonly Button[] = ["left", "right", "middle"];

/** A program that stays beside the application. All that it remembers is in `state`, as plain data. */
export interface Resident {
  readonly state: ResidentState;
  /** Whether it has work of its own in hand, as opposed to waiting for the user. It is ticked meanwhile. */
  readonly busy?: boolean;
  /** The mouse has moved by some mickeys, to a cell. */
  onMove(moved: Point, to: Point): void;
  /** Returns whether a press is its own, which the application is then not told of. */
  onButton(button: Button, down: boolean, at: Point): boolean;
  /** A key of the keyboard went down or up. `key` is its make code. */
  onKeyChange?(key: number, down: boolean): void;
  /** Offered each key word before the application. Returns whether it took it. */
  takeKey?(word: number): boolean;
  tick?(): void;
  /** Draws all that it shows, over the application's screen. */
  paint?(screen: TextScreen): void;
  /** It has been replaced or removed. */
  dispose?(): void;
}

/** What MOUSEKB, RAT and CM Mouse share on one machine: its mouse, its keyboard buffer, its screen and a heartbeat. */
export class Engine {
  readonly screen: TextScreen;
  readonly pointer: Pointer;
  readonly keys: KeyFeed;
  readonly overlay: Overlay;
  /** For an application other than the guest's program. While one listens, no key goes into the BIOS's buffer. */
  readonly keyForApplication = new Signal<[word: number]>();
  private readonly residents = new Map<ResidentName, Resident>();

  constructor(
    readonly pc: Pc,
    private readonly slot: Slot,
  ) {
    const devices = new Devices(pc);
    this.screen = new TextScreen(devices);
    this.pointer = new Pointer(devices);
    this.keys = new KeyFeed(pc, slot.state);
    this.overlay = new Overlay(pc, this.screen, slot.state);
    pc.mouse.observe(({ conditions, movedX: x, movedY: y }) => {
      if (conditions & MouseCondition.Moved) this.tell((resident) => resident.onMove({ x, y }, this.pointerCell));
    });
    pc.mouse.buttonChanging.listen((change) => this.offerButton(change));
    pc.input.arrived.listen((event) => {
      if (event.type !== "key") return;
      // The user's key must not be changed by the modifiers of ours.
      this.keys.hold(0);
      this.tell((resident) => resident.onKeyChange?.(event.key, event.down));
    });
    pc.inputDemand.keyMissed.listen((blocking) => this.keyWanted(blocking));
    pc.bios.keyBuffer.keyArriving.listen((key) => {
      const takenByResident = !this.keys.feeding && this.offerKey(key.word);
      if (!takenByResident) this.keyForApplication.emit(key.word);
      if (takenByResident || this.keyForApplication.heard) key.withheld = true;
    });
    pc.afterClose.push(() => this.residents.forEach((resident) => resident.dispose?.()));
  }

  get grants(): Grants {
    return this.slot.grants;
  }

  /** Emulated seconds since power-on. */
  get now(): number {
    return this.pc.board.clock.seconds;
  }

  /** The cell that the mouse is on, from 0,0. */
  get pointerCell(): Point {
    const { cx, dx } = this.pc.mouse.call(MOUSE_STATUS);
    const { x, y } = virtualScreen(this.pc.videoBios);
    return { x: Math.floor(signed16(cx) / x.cell), y: Math.floor(signed16(dx) / y.cell) };
  }

  set pointerCell(cell: Point) {
    const { x, y } = virtualScreen(this.pc.videoBios);
    this.pointer.moveTo(cell.x * x.cell, cell.y * y.cell);
  }

  /** The buttons that are down: bit 0 is left, 1 right, 2 middle. */
  get buttons(): number {
    return this.pc.mouse.call(MOUSE_STATUS).bx | this.slot.state.withheld;
  }

  /** The application's cursor, from 0,0, also while it is hidden. */
  get cursorCell(): Point {
    const { column, row } = this.screen.cursor;
    return this.pc.screen.cursor ?? { x: column, y: row };
  }

  find<Kind extends Resident>(name: ResidentName): Kind | undefined {
    return this.residents.get(name) as Kind | undefined;
  }

  /** Replaces the resident copy, if there is one. */
  load<Kind extends Resident>(name: ResidentName, resident: Kind): Kind {
    const replaced = this.residents.get(name);
    replaced?.dispose?.();
    this.residents.set(name, resident);
    this.slot.state.residents.set(name, resident.state);
    if (replaced?.paint) this.repaint();
    this.claimMouse();
    // The application may have been waiting for a key since before there was anyone to notice.
    if (this.pc.inputDemand.wantsKey) this.keys.noteRequest(true);
    return resident;
  }

  unload(name: ResidentName): void {
    this.residents.get(name)?.dispose?.();
    this.residents.delete(name);
    this.slot.state.residents.delete(name);
    this.repaint();
  }

  /** After a restore, the old objects hold state that is no longer the machine's. */
  forgetResidents(): void {
    for (const resident of this.residents.values()) resident.dispose?.();
    this.residents.clear();
  }

  /** `beneath` may draw while the pop-ups are off the screen. Returns the number of cells that they cover afterwards. */
  repaint(beneath?: (screen: TextScreen) => void): number {
    this.overlay.lift();
    beneath?.(this.screen);
    return this.overlay.draw(() => this.residents.forEach((resident) => resident.paint?.(this.screen)));
  }

  tick(): void {
    this.keys.wake();
    this.tell((resident) => resident.tick?.());
  }

  /** Delivers typed keys, and keeps the heartbeat going while there is work. */
  carryOn(): void {
    const { inputDemand, board } = this.pc;
    this.keys.deliver();
    if (!this.busy) return;
    // An application that waits for a key is neither idle nor starved while keys are on their way.
    inputDemand.forgetRequests();
    if (!this.slot.timer.armed) this.slot.timer.after(Math.max(1, board.clock.ticksIn(TICK_SECONDS)));
  }

  private get busy(): boolean {
    return this.keys.pending || [...this.residents.values()].some((resident) => resident.busy);
  }

  private tell(inform: (resident: Resident) => void): void {
    this.residents.forEach(inform);
    this.carryOn();
  }

  /** A release is withheld from the application if its press was. */
  private offerButton(change: ButtonChange): void {
    const { state } = this.slot;
    const { button, down } = change;
    const bit = 1 << button;
    change.withheld = (state.withheld & bit) !== 0;
    if (this.residents.size > 0 && down !== Boolean(this.buttons & bit)) {
      const at = this.pointerCell;
      const answers = [...this.residents.values()].map((resident) => resident.onButton(BUTTONS[button], down, at));
      change.withheld ||= down && answers.includes(true);
      this.carryOn();
    }
    state.withheld = down && change.withheld ? state.withheld | bit : state.withheld & ~bit;
  }

  private offerKey(word: number): boolean {
    const taken = [...this.residents.values()].some((resident) => resident.takeKey?.(word));
    if (!taken && !this.keys.queueBehind(word)) return false;
    this.slot.timer.after(0);
    return true;
  }

  private keyWanted(blocking: boolean): void {
    this.keys.noteRequest(blocking);
    if (this.residents.size > 0) this.claimMouse();
    if (this.overlay.damaged) this.repaint();
    this.keys.deliver(blocking);
    if (this.busy) this.slot.timer.after(0);
  }

  /** Front ends pass the mouse on only once something has asked the driver about it, and booting clears that. */
  private claimMouse(): void {
    if (this.pc.mouse.inUse) return;
    // The driver starts between two rows, which would cost the first movement half a step. It ignores a move
    // to the cell that it is in.
    const { x, y } = this.pointer.status();
    this.pointer.moveTo(0, 0);
    this.pointer.moveTo(x, y);
  }
}

export function engineOf(pc: Pc): Engine {
  const slot = slotOf(pc);
  return slot.engine instanceof Engine ? slot.engine : (slot.engine = new Engine(pc, slot));
}
