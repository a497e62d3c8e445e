import type { Core } from "../core.js";
import { Fault } from "../faults.js";
import { Segment, type Size } from "../instruction.js";
import type { CachedInstruction } from "../interpreter/cached-instruction.js";
import type { CodeCache } from "../interpreter/code-cache.js";
import { readPort, writePort } from "../interpreter/instructions/strings.js";
import { Status } from "../system-registers.js";
import { baselineModule } from "./baseline/module.js";
import { unpackHandlerNumbers } from "./baseline/tables.js";
import type { Target } from "./builder.js";
import { BASELINE_SLOT, describeLinker, Route } from "./linker.js";
import { FlagStates } from "./pending-flags.js";
import { isPlanarCall, PlanarCalls } from "./planar.js";
import {
  Entry,
  Exit,
  Field,
  Hazard,
  Heat,
  type HostCall,
  PLAIN_PAGE_COUNT,
  PLAIN_PAGE_SHIFT,
  SharedState,
} from "./shared-state.js";
import { Encoder, type ModuleDescription } from "./wasm/encoder.js";

export type RegionFunction = (entry: number) => Exit;

const USUAL_INTERRUPT_TABLE_LIMIT = 0x3ff;

/** Runs compiled code: hands it the CPU's state, links its regions to each other, and answers its calls. */
export class Runtime implements Target {
  readonly state: SharedState;
  readonly flagStates: FlagStates;
  readonly table = new WebAssembly.Table({ element: "anyfunc", initial: Entry.SlotCount });
  /** Set when compiled code that is running may no longer be right, so that it stops after its instruction. */
  isStale = false;

  private readonly encoder: Encoder;
  private readonly imports: WebAssembly.Imports;
  private readonly link: RegionFunction;
  private readonly planarCalls = new Set<string>();
  private mapHasChanged = true;
  private resetCount = 0;
  /** Ticks of the slice that are hidden from compiled code to make it stop. */
  private withheld = 0;

  constructor(
    readonly cpu: Core,
    private readonly cache: CodeCache,
    /** Runs of a jump's target after which the baseline stops there. */
    warm: number,
  ) {
    this.encoder = new Encoder(cpu.memory.isShared);
    this.state = new SharedState(cpu);
    this.flagStates = new FlagStates(this.state);
    this.imports = { host: { ...this.hostCalls(), memory: cpu.memory.wasm as WebAssembly.Memory, table: this.table } };
    this.table.set(BASELINE_SLOT, this.functionOf(baselineModule(this)));
    unpackHandlerNumbers(cpu.memory.buffer);
    this.state.fields[Field.WarmHeat] = warm * Heat.Run;
    this.link = this.instantiate(describeLinker(this.state));
    cpu.memory.mapChanged.listen(() => (this.mapHasChanged = this.isStale = true));
  }

  /** After `run`: how much of its fuel is left. */
  get fuel(): number {
    return this.state.fields[Field.Fuel];
  }

  instantiate(description: ModuleDescription): RegionFunction {
    for (const name of description.functions) this.putPlanarCallFirst(name);
    return this.functionOf(new WebAssembly.Module(this.encoder.encode(description)));
  }

  /** Runs from CS:IP through at most `fuel` regions. */
  run(fuel: number, route = Route.Any): Exit {
    const { cpu } = this;
    const { clock } = cpu;
    const { fields } = this.state;
    if (this.mapHasChanged) this.surveyMemory();
    fields[Field.Ip] = cpu.nextIp & 0xffff;
    fields[Field.Result] = cpu.result;
    fields[Field.Carries] = cpu.carries;
    fields[Field.ControlFlags] = cpu.controlFlags;
    fields[Field.Remaining] = clock.remaining;
    fields[Field.Hazards] = this.hazards();
    fields[Field.Fuel] = fuel;
    this.isStale = false;
    this.withheld = 0;
    this.resetCount = cpu.resetCount;

    const exit = this.link(route);

    clock.remaining = fields[Field.Remaining] + this.withheld;
    if (cpu.resetCount !== this.resetCount) return Exit.Jump;
    cpu.nextIp = fields[Field.Ip];
    cpu.result = fields[Field.Result];
    cpu.carries = fields[Field.Carries];
    cpu.controlFlags = fields[Field.ControlFlags];
    return exit;
  }

  private functionOf(module: WebAssembly.Module): RegionFunction {
    return new WebAssembly.Instance(module, this.imports).exports.run as RegionFunction;
  }

  private putPlanarCallFirst(name: string): void {
    const { path } = this.cpu.memory.video;
    if (!path || !isPlanarCall(name) || this.planarCalls.has(name)) return;
    this.planarCalls.add(name);
    this.imports.host[name] = this.instantiate(new PlanarCalls(path.byteOffset).describe(name));
  }

  private hazards(): number {
    const { interruptSource, system } = this.cpu;
    const tableMoved = system.interruptTableBase !== 0 || system.interruptTableLimit < USUAL_INTERRUPT_TABLE_LIMIT;
    return (
      (interruptSource.pending ? Hazard.InterruptPending : 0) |
      (tableMoved ? Hazard.InterruptTableMoved : 0) |
      (system.status & (Status.EmulateCoprocessor | Status.TaskSwitched) ? Hazard.CoprocessorTrapped : 0)
    );
  }

  private surveyMemory(): void {
    const { memory } = this.cpu;
    const { fields } = this.state;
    let end = memory.addressMask + 1;
    for (let page = PLAIN_PAGE_COUNT - 1; page >= 0; page--) {
      const start = page << PLAIN_PAGE_SHIFT;
      const isPlain = memory.isPlainToRead(start, 1 << PLAIN_PAGE_SHIFT);
      if (!isPlain) end = start;
      fields[Field.PlainEnds + page] = isPlain ? end : 0;
    }
    fields[Field.AddressMask] = memory.addressMask;
    this.mapHasChanged = false;
  }

  private hostCalls(): Record<HostCall, (place: number, size: Size, value: number) => number> {
    const { memory, ports } = this.cpu;
    return {
      load: (address, size) => {
        if (size === 1) return memory.read8(address);
        return size === 2 ? memory.read16(address) : memory.read32(address) | 0;
      },
      store: (address, size, value) => {
        this.enterHost();
        for (let byte = 0; byte < size; byte++) memory.write8(address + byte, value >> (8 * byte));
        return this.leaveHost(0);
      },
      in: (port, size) => {
        this.enterHost();
        return this.leaveHost(readPort(ports, port, size));
      },
      out: (port, size, value) => {
        this.enterHost();
        writePort(ports, port, size, value);
        return this.leaveHost(0);
      },
      transfer: () => 0,
      escape: (address) => {
        this.enterHost();
        return this.leaveHost(this.escape(this.cache.at(address) as CachedInstruction));
      },
    };
  }

  private escape(instruction: CachedInstruction): number {
    const { cpu } = this;
    cpu.nextIp = instruction.address - cpu.bases[Segment.CS] + instruction.length;
    try {
      instruction.execute(cpu, instruction);
      return 0;
    } catch (fault) {
      if (fault instanceof Fault) return 1;
      throw fault;
    }
  }

  /** Devices read the clock, and may charge it or end its slice. */
  private enterHost(): void {
    this.cpu.clock.remaining = this.state.fields[Field.Remaining] + this.withheld;
  }

  private leaveHost(result: number): number {
    const { clock, resetCount } = this.cpu;
    this.withheld = this.isStale || resetCount !== this.resetCount ? clock.remaining : 0;
    this.state.fields[Field.Remaining] = clock.remaining - this.withheld;
    return result;
  }
}
