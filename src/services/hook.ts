import { offsetOf, segmentOf, type FarPointer } from "../bus/address.js";
import type { Board } from "./board.js";
import { getVector, setVector } from "./interrupts.js";

/** A ROM driver's place in the chain of an interrupt's handlers. ROM cannot hold the link, so the host does. */
export class InterruptHook {
  private readonly link: { previous: FarPointer };

  constructor(
    private readonly board: Board,
    name: string,
    private readonly vector: number,
    private readonly entry: FarPointer,
  ) {
    this.link = board.states.keep(name, { previous: 0 });
  }

  get previous(): FarPointer {
    return this.link.previous;
  }

  install(): void {
    const current = getVector(this.board.memory, this.vector);
    if (current !== this.entry) this.link.previous = current;
    setVector(this.board.memory, this.vector, this.entry);
  }

  /** From the entry's trap handler: jumps to the handler that was there before. */
  passOn(): void {
    const { cpu } = this.board;
    cpu.cs = segmentOf(this.link.previous);
    cpu.ip = offsetOf(this.link.previous);
  }
}
