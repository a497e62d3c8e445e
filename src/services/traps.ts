import { linear } from "../bus/address.js";
import type { Bus } from "../bus/bus.js";
import type { Cpu } from "../cpu/cpu.js";
import type { Trace } from "./trace.js";

const TRAP_OPCODE_SIZE = 2;
const TRAPS_PER_LOOK = 16;

interface TrapSite {
  readonly handler: () => void;
  /** Of the name and its length byte. */
  readonly size: number;
}

/** Connects the `trap "name"` instructions in ROM to their host handlers. */
export class Traps {
  private readonly handlers = new Map<string, () => void>();
  private readonly sites = new Map<number, TrapSite>();
  private currentTrapIp = 0;
  private trapsSinceLook = 0;

  constructor(
    private readonly bus: Bus,
    private readonly cpu: Cpu,
    private readonly trace: Trace,
    /** Called after every few traps. */
    private readonly look: () => void,
  ) {
    cpu.trapHandler = this;
  }

  /** The handler runs with CS:IP after the trap. */
  on(name: string, handler: () => void): void {
    this.handlers.set(name, handler);
    this.forgetSites();
  }

  /** From a handler: makes its trap the next instruction again. */
  repeat(): void {
    this.cpu.ip = this.currentTrapIp;
  }

  /** To be called when the contents of ROM have been replaced. */
  forgetSites(): void {
    this.sites.clear();
  }

  dispatch(): void {
    const { cpu } = this;
    const address = linear(cpu.cs, cpu.ip);
    const site = this.sites.get(address) ?? this.resolve(address);
    this.currentTrapIp = cpu.ip - TRAP_OPCODE_SIZE;
    cpu.ip += site.size;
    site.handler();
    this.trapsSinceLook = (this.trapsSinceLook + 1) % TRAPS_PER_LOOK;
    if (this.trapsSinceLook === 0) this.look();
  }

  private resolve(address: number): TrapSite {
    const length = this.bus.memory.peek8(address);
    const name = this.bus.memory.readString(address + 1, length);
    const handler = this.handlers.get(name) ?? (() => this.trace.unsupported(`trap "${name}"`));
    const site = { handler, size: 1 + length };
    this.sites.set(address, site);
    return site;
  }
}
