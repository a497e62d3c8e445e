import { encodeCp437 } from "../../base/cp437.js";
import { linear, PARAGRAPH_SIZE } from "../../bus/address.js";
import type { GuestTask } from "../../services/tasks.js";
import { attempt } from "../calls.js";
import { Psp } from "../kernel/layout.js";
import type { ProgramContext } from "./api.js";
import { CommandError } from "./messages.js";
import { upperCase } from "./syntax.js";

const LARGEST_ENVIRONMENT = 0x7ff0;
/** For programs that add variables to their parent's block themselves. */
const SPARE_BYTES = 256;
const LONGEST_PATH = 128;
/** From a block's data back to the size in its control block. */
const BLOCK_SIZE_FIELD = -13;

/** A program's environment. It is read from guest memory each time, because other programs may edit it there. */
export class Environment {
  constructor(private readonly program: ProgramContext) {}

  /** Each as "NAME=value". */
  entries(): string[] {
    return this.parse().entries;
  }

  get(name: string): string | undefined {
    const prefix = `${upperCase(name)}=`;
    return this.entries()
      .find((entry) => entry.startsWith(prefix))
      ?.slice(prefix.length);
  }

  /** An empty value removes the variable. */
  *set(name: string, value: string): GuestTask {
    const prefix = `${upperCase(name)}=`;
    const others = this.entries().filter((entry) => !entry.startsWith(prefix));
    yield* this.store(value ? [...others, prefix + value] : others, 0, 0);
  }

  /** Makes the block at least `size` bytes, with some to spare. */
  *reserve(size: number): GuestTask {
    yield* this.store(this.entries(), size, SPARE_BYTES);
  }

  /** The program's own file, which DOS puts after the variables. */
  get programPath(): string {
    const { memory } = this.program;
    const { end } = this.parse();
    return this.segment !== 0 && memory.read16(end) === 1 ? memory.readString(end + 2, LONGEST_PATH) : "";
  }

  private get segment(): number {
    return this.program.memory.read16(linear(this.program.psp, Psp.Environment));
  }

  private parse(): { entries: string[]; end: number } {
    const entries: string[] = [];
    let at = linear(this.segment, 0);
    const limit = this.segment === 0 ? 0 : at + LARGEST_ENVIRONMENT;
    for (let entry; (entry = this.program.memory.readString(at, Math.max(0, limit - at))); at += entry.length + 1) {
      entries.push(entry);
    }
    return { entries, end: at + (entries.length > 0 ? 1 : 2) };
  }

  private *store(entries: string[], leastSize: number, spare: number): GuestTask {
    const { memory, dos, psp } = this.program;
    const bytes = encodeCp437(`${entries.join("\0")}\0\0\x01\0${this.programPath}\0`);
    const old = this.segment;
    const capacity = old === 0 ? 0 : memory.read16(linear(old, 0) + BLOCK_SIZE_FIELD) * PARAGRAPH_SIZE;
    if (capacity < Math.max(leastSize, bytes.length + spare)) {
      const size = Math.min(Math.max(leastSize, bytes.length + SPARE_BYTES), LARGEST_ENVIRONMENT);
      const paragraphs = Math.ceil(size / PARAGRAPH_SIZE);
      const segment = bytes.length > size ? undefined : yield* attempt(dos.allocate(paragraphs));
      if (segment === undefined) throw new CommandError("Out of environment space");
      memory.write16(linear(psp, Psp.Environment), segment);
      if (old !== 0) yield* attempt(dos.free(old));
    }
    memory.writeBytes(linear(this.segment, 0), bytes);
  }
}
