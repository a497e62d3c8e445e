import { farPointer, linearOf, PARAGRAPH_SIZE, segmentOf, type FarPointer } from "../../../bus/address.js";
import type { Board } from "../../../services/board.js";
import type { GuestTask } from "../../../services/tasks.js";
import { callback } from "../../types/callback.js";
import type { Guest } from "../../types/guest.js";
import { nothing, word } from "../../types/numbers.js";
import { address } from "../../types/pointers.js";
import { allocateBlock, freeBlock, SYSTEM_OWNER, trimComProgram } from "./dos-blocks.js";
import type { SavedHostCalls, SavedSession } from "../stored/saved.js";

/** What every `malloc` and `GetMem` of the time can give. */
const LARGEST_PROGRAM_BLOCK = 65_500;

const allocator = callback("Allocate", [word("size")], address());
/** C's `free` takes no notice of the size. */
const releaser = callback("Release", [address()("block"), word("size")], nothing);

/** Guest memory for a toolkit to hand out. A failure gives 0. From TypeScript, none of this runs guest code. */
export class Heap {
  /** @internal */
  constructor(
    private readonly board: Board,
    private readonly guest: Guest,
    private readonly saved: SavedSession,
    private readonly layer: SavedHostCalls,
  ) {}

  /** Zeroed memory that the program's ordinary pointers reach, and that it may free by itself. */
  *allocate(size: number): GuestTask<FarPointer> {
    const allocate = allocator.at?.(this.guest, this.saved.allocate);
    if (!allocate || !(size >= 0 && size <= LARGEST_PROGRAM_BLOCK)) {
      return this.guest.dialect.farData ? this.allocateFromDos(size) : 0;
    }
    return this.record(yield* allocate(Math.max(size, 1)), size, true);
  }

  /** Zeroed memory for a far pointer, of any size. */
  *allocateFar(size: number): GuestTask<FarPointer> {
    return this.guest.dialect.farData ? yield* this.allocate(size) : this.allocateFromDos(size);
  }

  /** Zeroed memory at the start of a segment. A Pascal program's heap may have left DOS none. */
  allocateFromDos(size: number): FarPointer {
    const { memory, cpu } = this.board;
    const { module, program } = this.saved;
    if (!(size >= 0)) return 0;
    if (module !== 0 && segmentOf(module) === program && cpu.ss === program) trimComProgram(memory, program);
    const paragraphs = Math.ceil(Math.max(size, 1) / PARAGRAPH_SIZE);
    const segment = allocateBlock(memory, this.layer.memoryChains, paragraphs, module === 0 ? SYSTEM_OWNER : program);
    return this.record(farPointer(segment, 0), size, false);
  }

  /** Takes note of a block that the program has allocated by itself, for `sizeOf` and `release`. */
  adopt(block: FarPointer, size: number): void {
    if (block !== 0) this.saved.blocks.set(block, { size, fromProgram: true });
  }

  /** Forgets a block that the program has freed by itself. */
  disown(block: FarPointer): void {
    this.saved.blocks.delete(block);
  }

  /** The size of a block that this heap gave out or adopted. */
  sizeOf(block: FarPointer): number | undefined {
    return this.saved.blocks.get(block)?.size;
  }

  /** Frees a block of ours. Any other is ignored, unless `foreignSize` says that the program allocated it. */
  *release(block: FarPointer, foreignSize?: number): GuestTask {
    const known = this.saved.blocks.get(block);
    this.saved.blocks.delete(block);
    if (known && !known.fromProgram) return freeBlock(this.board.memory, segmentOf(block));
    const size = known?.size ?? foreignSize;
    const release = releaser.at?.(this.guest, this.saved.release);
    if (release && block !== 0 && size !== undefined) yield* release(block, Math.max(size, 1));
  }

  private record(block: FarPointer, size: number, fromProgram: boolean): FarPointer {
    if (block === 0) return 0;
    this.saved.blocks.set(block, { size, fromProgram });
    this.board.memory.fill(linearOf(block), size, 0);
    return block;
  }
}
