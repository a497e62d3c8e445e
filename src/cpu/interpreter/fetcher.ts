import { SEGMENT_SIZE } from "../../bus/address.js";
import { Guard } from "../../bus/memory.js";
import type { Core } from "../core.js";
import { Decoder, DECODER_REACH } from "../decoder.js";
import { Segment } from "../instruction.js";
import { Generation } from "../models.js";
import { CachedInstruction } from "./cached-instruction.js";
import { CodeCache } from "./code-cache.js";
import { HANDLERS } from "./handlers.js";

/** What the chip had fetched when the program overwrote it, from the start of the instruction that ran last. */
interface StaleQueue {
  readonly address: number;
  readonly bytes: readonly number[];
  /** Of that instruction. */
  readonly length: number;
}

/** Finds the instruction at CS:IP. */
export class Fetcher {
  readonly cache: CodeCache;
  staleQueue: StaleQueue | undefined;
  private readonly decoder: Decoder;
  private readonly bytes = new Uint8Array(DECODER_REACH);

  constructor(private readonly cpu: Core) {
    this.decoder = new Decoder(cpu.traits);
    this.cache = new CodeCache(cpu, this.decoder);
    cpu.memory.codeWritten.listen((address, length) => this.cache.invalidate(address, length));
    cpu.storedAhead.listen(() => this.keepQueue());
  }

  fetch(): CachedInstruction {
    return this.fetchAt((this.cpu.nextIp &= 0xffff));
  }

  fetchAt(nextIp: number): CachedInstruction {
    const { cpu } = this;
    const ip = nextIp & 0xffff;
    const cached = this.cache.at((cpu.bases[Segment.CS] + ip) & cpu.memory.addressMask);
    return cached && ip + cached.length <= SEGMENT_SIZE ? cached : this.fetchUncached(ip);
  }

  /** Takes the instruction at CS:IP from the stale queue, which ends when it is used up or the program jumps. */
  fetchQueued(queue: StaleQueue): CachedInstruction {
    const { cpu } = this;
    const address = cpu.bases[Segment.CS] + cpu.nextIp;
    const position = address - queue.address;
    this.staleQueue = undefined;
    // A REP that is not finished stays where it is.
    if (position !== 0 && position !== queue.length) return this.fetch();
    const bytes = queue.bytes.slice(position);
    const instruction = this.fetchUncached((cpu.nextIp &= 0xffff), bytes);
    const { length, operation } = instruction;
    if (length < bytes.length && operation !== "jmp") this.staleQueue = { address, bytes, length };
    return instruction;
  }

  private keepQueue(): void {
    const { cpu } = this;
    const address = cpu.bases[Segment.CS] + cpu.startIp;
    const length = cpu.nextIp - cpu.startIp;
    const bytes = this.staleQueue?.address === address ? [...this.staleQueue.bytes] : [];
    while (bytes.length < length + cpu.traits.queueLength) bytes.push(cpu.memory.peek8(address + bytes.length));
    this.staleQueue = { address, bytes, length };
    cpu.clock.endSlice();
  }

  /** For code in video or extended memory, at the end of its segment, or in the stale queue. */
  private fetchUncached(ip: number, queued: readonly number[] = []): CachedInstruction {
    const { cpu, bytes } = this;
    const { memory } = cpu;
    const base = cpu.bases[Segment.CS];
    for (let index = 0; index < bytes.length; index++) bytes[index] = memory.peek8(base + ((ip + index) & 0xffff));
    bytes.set(queued);
    const instruction = new CachedInstruction();
    this.decoder.decode(instruction, bytes, 0, (memory.guards[(base + ip) & memory.addressMask] & Guard.Rom) !== 0);
    const overruns = ip + instruction.length > SEGMENT_SIZE && cpu.traits.generation >= Generation.I286;
    instruction.execute = HANDLERS[overruns ? "overlong" : instruction.operation];
    return instruction;
  }
}
