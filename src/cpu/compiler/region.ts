import type { CachedInstruction, Dependent } from "../interpreter/cached-instruction.js";
import { guardedLength, type CodeCache } from "../interpreter/code-cache.js";
import type { Place, Step } from "./planning/step.js";

/** A compiled region, with a copy of the bytes that it was made from. */
export class Region implements Dependent {
  readonly entries: readonly Place[];
  /** The entries that only the region itself may use, since it does not run the instruction there. */
  readonly privateEntries = new Set<Place>();
  readonly stepCount: number;
  /** Whether the entry table leads to it. If not, it waits for its code to be loaded again. */
  isLive = false;
  /** The addresses of the instructions that were compiled as often slow. */
  readonly oftenSlow = new Set<number>();
  readonly addresses: Int32Array;
  private readonly lengths: Uint8Array;
  private readonly bytes: Uint8Array;
  private instructions: CachedInstruction[] = [];

  constructor(
    readonly slot: number,
    steps: readonly Step[],
    ram: Uint8Array,
    private readonly onInvalid: (region: Region) => void,
  ) {
    const translated = steps.filter((step) => step.isTranslated).map((step) => step.instruction);
    this.entries = steps.filter((step) => step.isEntry).map((step) => step.place);
    this.stepCount = steps.length;
    this.addresses = new Int32Array(translated.map(({ address }) => address));
    this.lengths = new Uint8Array(translated.map(guardedLength));
    const bytes: number[] = [];
    for (const instruction of translated) {
      for (let byte = 0; byte < guardedLength(instruction); byte++) bytes.push(ram[instruction.address + byte]);
    }
    for (const step of steps) {
      if (step.isOftenSlow) this.oftenSlow.add(step.instruction.address);
      if (step.isEntry && !step.isTranslated) this.privateEntries.add(step.place);
    }
    this.bytes = new Uint8Array(bytes);
  }

  /** Whether RAM holds the code that it was made from. */
  matches(ram: Uint8Array): boolean {
    const { addresses, lengths, bytes } = this;
    for (let index = 0, at = 0; index < addresses.length; index++) {
      for (let byte = 0; byte < lengths[index]; byte++) if (ram[addresses[index] + byte] !== bytes[at++]) return false;
    }
    return true;
  }

  /** Asks to be told when its code changes. Fails if it relies on bytes that the program has kept changing. */
  watch(cache: CodeCache): boolean {
    const { addresses, lengths } = this;
    cache.reserve(addresses.length);
    for (let index = 0; index < addresses.length; index++) {
      const instruction = cache.at(addresses[index]);
      if (!instruction || guardedLength(instruction) < lengths[index] || cache.isRestless(instruction)) {
        this.unwatch();
        return false;
      }
      (instruction.dependents ??= []).push(this);
      instruction.wasCompiled = true;
      instruction.runs = 0;
      this.instructions.push(instruction);
    }
    return true;
  }

  unwatch(): void {
    for (const instruction of this.instructions) {
      instruction.dependents = instruction.dependents?.filter((dependent) => dependent !== this);
    }
    this.instructions = [];
  }

  invalidate(): void {
    if (this.isLive) this.onInvalid(this);
  }
}
