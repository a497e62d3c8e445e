import { image } from "../../../firmware/ems/image.js";
import { decodeCp437, encodeCp437 } from "../../base/cp437.js";
import { farPointer, linear, linearOf, offsetOf, segmentOf, type FarPointer } from "../../bus/address.js";
import type { Board } from "../../services/board.js";
import { labelOffset, labelPointer, loadFirmware } from "../../services/firmware.js";
import { setVector, type Service, type ServiceTable } from "../../services/interrupts.js";
import type { CharacterDevice } from "../kernel/dos.js";
import { MapArrays, segmentOfSlot, WHOLE_MAP_SIZE } from "./ems-maps.js";
import { transferRegion } from "./ems-regions.js";
import { EmsStatus, ExpandedMemory, FRAME_SEGMENT, HANDLE_COUNT, NO_NAME } from "./expanded-memory.js";
import { PAGE_COUNT, PAGE_SIZE, SLOT_COUNT } from "./expanded-memory.js";
import { BYTES_PER_TICK, ensure, serveRequest, statusOf } from "./status.js";

export interface Ems {
  /** Whether `hook` has been called. */
  readonly present: boolean;
  /** The same pages, handles and frame that guests use. A refusal throws `ManagerError`. */
  readonly pages: ExpandedMemory;
  /** For `Dos.addDevice`, so that programs find the manager by its name. */
  readonly device: CharacterDevice;
  /** Frees everything and takes INT 67h. */
  hook(): void;
}

const EMS_VECTOR = 0x67;
const VERSION = 0x40;
const NAME_SIZE = 8;
/** The frame of INT 67h, four words of ours and the return address. */
const CALL_STACK_BYTES = 18;
const ACCESS_KEY = 0x5245_414c;

/** Offsets in the request of functions 55h and 56h. Each map is a count byte and a far pointer. */
const enum Transfer {
  Target = 0,
  NewMap = 4,
  OldMap = 9,
}

interface EmsState {
  present: boolean;
  /** Of the functions for operating systems. */
  keyGiven: boolean;
  systemFunctionsEnabled: boolean;
  contextArea: FarPointer;
}

const FRESH_STATE = { keyGiven: false, systemFunctionsEnabled: true, contextArea: 0 };

class EmsDriver implements Ems {
  readonly device = { name: "EMMXXXX0", attributes: 0xc000 };
  readonly pages: ExpandedMemory;
  private readonly arrays: MapArrays;
  private readonly state: EmsState;
  private table: ServiceTable | undefined;

  constructor(private readonly board: Board) {
    const { cpu, traps } = board;
    this.pages = new ExpandedMemory(board);
    this.arrays = new MapArrays(board.memory, this.pages);
    this.state = board.states.keep("ems", { present: false, ...FRESH_STATE });
    loadFirmware(board.memory, image);
    traps.on("ems.service", () => {
      this.table ??= { ...this.basicFunctions(), ...this.version4Functions() };
      cpu.ah = serveRequest(board, "INT 67h", this.table, EmsStatus.UnknownFunction);
    });
    traps.on("ems.return", () => (cpu.ah = statusOf(() => this.returnFromCall())));
  }

  get present(): boolean {
    return this.state.present;
  }

  hook(): void {
    Object.assign(this.state, FRESH_STATE, { present: true });
    this.pages.freeAll();
    setVector(this.board.memory, EMS_VECTOR, labelPointer(this.board.memory, image, "service"));
  }

  private get source(): number {
    return linear(this.board.cpu.ds, this.board.cpu.si);
  }

  private get target(): number {
    return linear(this.board.cpu.es, this.board.cpu.di);
  }

  /** A function whose subfunctions AL chooses among. */
  private byAl(name: string, ...subfunctions: (() => unknown)[]): Service {
    const { cpu } = this.board;
    return service(name, () => {
      ensure(cpu.al < subfunctions.length, EmsStatus.UnknownSubfunction);
      subfunctions[cpu.al]();
    });
  }

  private basicFunctions(): ServiceTable {
    const { pages, arrays } = this;
    const { cpu } = this.board;
    return {
      0x40: service("get status", () => {}),
      0x41: service("get page frame", () => (cpu.bx = FRAME_SEGMENT)),
      0x42: service("get page counts", () => Object.assign(cpu, { bx: pages.freePages, dx: PAGE_COUNT })),
      0x43: service("allocate pages", () => {
        ensure(cpu.bx > 0, EmsStatus.ZeroPages);
        cpu.dx = pages.allocate(cpu.bx);
      }),
      0x44: service("map page", () => arrays.mapPage(cpu.dx, cpu.bx, cpu.al)),
      0x45: service("free pages", () => pages.free(cpu.dx)),
      0x46: service("get version", () => (cpu.al = VERSION)),
      0x47: service("save page map", () => {
        const allocation = pages.allocation(cpu.dx);
        ensure(!allocation.savedMap, EmsStatus.MapAlreadySaved);
        allocation.savedMap = [...pages.currentMap];
      }),
      0x48: service("restore page map", () => {
        const allocation = pages.allocation(cpu.dx);
        ensure(allocation.savedMap, EmsStatus.MapNotSaved);
        allocation.savedMap.forEach((mapping, slot) => pages.restore(slot, mapping));
        allocation.savedMap = null;
      }),
      0x4b: service("get handle count", () => (cpu.bx = pages.handles.size)),
      0x4c: service("get handle's pages", () => (cpu.bx = pages.allocation(cpu.dx).pages.length)),
      0x4d: service("get all handles' pages", () => {
        this.writeWords(this.handles().flatMap((handle) => [handle, pages.allocation(handle).pages.length]));
        cpu.bx = pages.handles.size;
      }),
      0x4e: this.byAl(
        "get or set page map",
        () => arrays.saveWhole(this.target),
        () => arrays.restoreWhole(this.source),
        () => arrays.swapWhole(this.source, this.target),
        () => (cpu.al = WHOLE_MAP_SIZE),
      ),
    };
  }

  private version4Functions(): ServiceTable {
    const { pages, arrays } = this;
    const { cpu, memory, clock } = this.board;
    const twice = (run: () => unknown): (() => unknown)[] => [run, run];
    const slots = Array.from({ length: SLOT_COUNT }, (_, slot) => [segmentOfSlot(slot), slot]);
    return {
      0x4f: this.byAl(
        "get or set partial page map",
        () => arrays.savePartial(this.source, this.target),
        () => arrays.restorePartial(this.source),
        () => (cpu.al = arrays.partialSize(cpu.bx)),
      ),
      0x50: this.byAl("map pages", ...twice(() => arrays.mapList(cpu.dx, this.source, cpu.cx, cpu.al === 1))),
      0x51: service("resize", () => {
        const wanted = cpu.bx;
        // A refusal leaves the present size.
        cpu.bx = pages.allocation(cpu.dx).pages.length;
        pages.resize(cpu.dx, wanted);
        cpu.bx = wanted;
      }),
      0x52: this.byAl(
        "handle attribute",
        // AL is already 0, which means that the pages do not outlast a reboot.
        () => pages.allocation(cpu.dx),
        () => {
          pages.allocation(cpu.dx);
          ensure(cpu.bl === 0, cpu.bl === 1 ? EmsStatus.NotSupported : EmsStatus.UnknownAttribute);
        },
        () => (cpu.al = 0),
      ),
      0x53: this.byAl(
        "handle name",
        () => memory.writeBytes(this.target, encodeCp437(pages.allocation(cpu.dx).name)),
        () => this.setName(),
      ),
      0x54: this.byAl(
        "handle directory",
        () => this.listHandles(),
        () => this.findName(),
        () => (cpu.bx = HANDLE_COUNT),
      ),
      0x55: this.byAl("map and jump", ...twice(() => this.mapAndJump())),
      0x56: this.byAl("map and call", ...twice(() => this.mapAndCall()), () => (cpu.bx = CALL_STACK_BYTES)),
      0x57: this.byAl(
        "move or exchange region",
        ...twice(() => clock.charge(transferRegion(memory, pages, this.source, cpu.al === 1) / BYTES_PER_TICK)),
      ),
      0x58: this.byAl(
        "get mappable addresses",
        ...twice(() => {
          if (cpu.al === 0) this.writeWords(slots.flat());
          cpu.cx = SLOT_COUNT;
        }),
      ),
      0x59: this.byAl(
        "get hardware information",
        () => {
          ensure(this.state.systemFunctionsEnabled, EmsStatus.AccessDenied);
          this.writeWords([PAGE_SIZE / 16, 0, WHOLE_MAP_SIZE, 0, 0]);
        },
        () => Object.assign(cpu, { bx: pages.freePages, dx: PAGE_COUNT }),
      ),
      0x5a: this.byAl("allocate standard or raw pages", ...twice(() => (cpu.dx = pages.allocate(cpu.bx)))),
      0x5b: service("alternate map register set", () => this.serveRegisterSets()),
      0x5c: service("prepare for warm boot", () => {}),
      0x5d: service("enable or disable system functions", () => this.controlSystemFunctions()),
    };
  }

  private handles(): number[] {
    return [...this.pages.handles.keys()].sort((a, b) => a - b);
  }

  private writeWords(words: number[]): void {
    words.forEach((word, index) => this.board.memory.write16(this.target + 2 * index, word));
  }

  private nameAtSource(): string {
    return decodeCp437(this.board.memory.readBytes(this.source, NAME_SIZE));
  }

  private handleNamed(name: string): number | undefined {
    return this.handles().find((handle) => this.pages.allocation(handle).name === name);
  }

  private setName(): void {
    const { dx } = this.board.cpu;
    const allocation = this.pages.allocation(dx);
    const name = this.nameAtSource();
    ensure(name === NO_NAME || (this.handleNamed(name) ?? dx) === dx, EmsStatus.BadName);
    allocation.name = name;
  }

  private findName(): void {
    const name = this.nameAtSource();
    ensure(name !== NO_NAME, EmsStatus.BadName);
    const handle = this.handleNamed(name);
    ensure(handle !== undefined, EmsStatus.NameNotFound);
    this.board.cpu.dx = handle;
  }

  private listHandles(): void {
    const entries = this.handles().flatMap((handle) => [handle, 0, ...encodeCp437(this.pages.allocation(handle).name)]);
    this.board.memory.writeBytes(this.target, entries);
    this.board.cpu.al = this.pages.handles.size;
  }

  private mapFromField(field: number, handle: number, bySegment: boolean): void {
    const { memory } = this.board;
    this.arrays.mapList(handle, linearOf(memory.read32(field + 1)), memory.read8(field), bySegment);
  }

  /** Returns the target, which is read first since the request may lie in a page that goes. */
  private mapForTransfer(): FarPointer {
    const { cpu, memory } = this.board;
    const target = memory.read32(this.source + Transfer.Target);
    this.mapFromField(this.source + Transfer.NewMap, cpu.dx, cpu.al === 1);
    return target;
  }

  private mapAndJump(): void {
    const { cpu, memory } = this.board;
    memory.write32(linear(cpu.ss, cpu.sp), this.mapForTransfer());
  }

  /** What the return needs is kept on the guest's stack, so calls may nest. */
  private mapAndCall(): void {
    const { cpu, memory } = this.board;
    const target = this.mapForTransfer();
    const callerFlags = memory.read16(linear(cpu.ss, cpu.sp + 4));
    for (const word of [cpu.ds, cpu.si, cpu.dx, cpu.al, image.segment, labelOffset(memory, image, "callReturn")])
      cpu.push16(word);
    Object.assign(cpu, { cs: segmentOf(target), ip: offsetOf(target), flags: callerFlags });
  }

  private returnFromCall(): void {
    const { cpu } = this.board;
    const [subfunction, handle, offset, segment] = [cpu.pop16(), cpu.pop16(), cpu.pop16(), cpu.pop16()];
    this.mapFromField(linear(segment, offset) + Transfer.OldMap, handle, subfunction === 1);
  }

  /** There are no register sets in hardware, only set 0, which is kept in an area that the caller provides. */
  private serveRegisterSets(): void {
    const { state, arrays } = this;
    const { cpu } = this.board;
    const { al } = cpu;
    const [get, set, getSize, allocate, allocateForDma, last] = [0, 1, 2, 3, 5, 8];
    ensure(state.systemFunctionsEnabled, EmsStatus.AccessDenied);
    ensure(al <= last, EmsStatus.UnknownSubfunction);
    if (al === get) {
      if (state.contextArea) arrays.saveWhole(linearOf(state.contextArea));
      Object.assign(cpu, { bl: 0, es: segmentOf(state.contextArea), di: offsetOf(state.contextArea) });
    } else if (al === getSize) {
      cpu.dx = WHOLE_MAP_SIZE;
    } else if (al === allocate || al === allocateForDma) {
      cpu.bl = 0;
    } else {
      ensure(cpu.bl === 0, EmsStatus.NoAlternateSets);
    }
    if (al !== set) return;
    state.contextArea = farPointer(cpu.es, cpu.di);
    if (state.contextArea) arrays.restoreWhole(this.target);
  }

  /** The first caller is given the key that later calls must show. */
  private controlSystemFunctions(): void {
    const { state } = this;
    const { cpu } = this.board;
    const [disable, returnKey] = [1, 2];
    ensure(cpu.al <= returnKey, EmsStatus.UnknownSubfunction);
    ensure(state.keyGiven ? farPointer(cpu.bx, cpu.cx) === ACCESS_KEY : cpu.al !== returnKey, EmsStatus.AccessDenied);
    Object.assign(cpu, { bx: segmentOf(ACCESS_KEY), cx: offsetOf(ACCESS_KEY) });
    state.keyGiven = cpu.al !== returnKey;
    state.systemFunctionsEnabled = cpu.al !== disable;
  }
}

function service(name: string, run: () => unknown): Service {
  return { name, run };
}

export function installEms(board: Board): Ems {
  return new EmsDriver(board);
}
