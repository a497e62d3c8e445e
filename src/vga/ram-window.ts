import type { Memory } from "../bus/memory.js";
import { Path } from "../bus/planar-path.js";
import type { AddressRange } from "./chips/graphics-controller.js";

/** A range of addresses whose bytes simply are bytes of video memory. */
export interface PlainMapping extends AddressRange {
  /** The range is cut into units of this many bytes, */
  readonly unit: 2 | 4;
  /** which lie this many units apart in video memory, */
  readonly stride: number;
  /** from this byte on. */
  readonly offset: number;
}

/** Moving in and out costs about as much as this many slow stores, which bounds what a restless program can lose. */
const STORES_BEFORE_MAPPING = 512;

/**
 * While the card would only store and fetch bytes unchanged, as in text modes and mode 13h, its window is plain RAM and
 * costs the CPU nothing extra. The bytes are copied back when the card's own memory is needed.
 */
export class RamWindow {
  start = 0;
  /** 0 while nothing is mapped. */
  size = 0;
  watcher: (() => void) | undefined;
  private mapping: PlainMapping | undefined;
  private slowStores = 0;

  constructor(
    private readonly memory: Memory,
    readonly videoBytes: Uint8Array,
    private readonly plainMapping: () => PlainMapping | undefined,
    private readonly path: Int32Array = new Int32Array(Path.Count),
  ) {}

  /** Whether video memory has changed since this was last cleared, as of the last `flush`. */
  get changed(): boolean {
    return this.path[Path.Changed] !== 0;
  }

  set changed(changed: boolean) {
    this.path[Path.Changed] = +changed;
  }

  holds(address: number): boolean {
    return (address - this.start) >>> 0 < this.size;
  }

  noteChange(): void {
    this.changed = true;
    this.watcher?.();
  }

  /** To be called after a store that took the slow way, and might not have had to. */
  noteSlowStore(): void {
    if (++this.slowStores < STORES_BEFORE_MAPPING) return;
    this.slowStores = 0;
    const mapping = this.watcher || this.mapping ? undefined : this.plainMapping();
    if (!mapping) return;
    const [ram, video] = this.views(mapping);
    const { stride } = mapping;
    if (stride === 1) ram.set(video.subarray(0, ram.length));
    else for (let index = 0; index < ram.length; index++) ram[index] = video[index * stride];
    this.map(mapping);
  }

  /** Brings video memory up to date. */
  flush(): void {
    if (!this.mapping) return;
    const [ram, video] = this.views(this.mapping);
    const { stride } = this.mapping;
    let differences = 0;
    for (let index = 0, at = 0; index < ram.length; index++, at += stride) {
      differences |= video[at] ^ ram[index];
      video[at] = ram[index];
    }
    if (differences !== 0) this.changed = true;
  }

  /** Hands the window back to the card. */
  close(): void {
    this.slowStores = 0;
    if (!this.mapping) return;
    this.flush();
    this.map(undefined);
  }

  watch(watcher: (() => void) | undefined): void {
    this.close();
    this.watcher = watcher;
    this.path[Path.Watched] = watcher ? 1 : 0;
  }

  private map(mapping: PlainMapping | undefined): void {
    // Drops any code that was cached from the range.
    if (this.mapping) this.memory.prepareBulkWrite(this.start, this.size);
    this.mapping = mapping;
    this.start = mapping?.start ?? 0;
    this.size = mapping?.size ?? 0;
    this.memory.mapVideoAsRam(this.start, this.size);
  }

  private views({ start, size, unit, offset }: PlainMapping): [Uint16Array | Int32Array, Uint16Array | Int32Array] {
    const View = unit === 2 ? Uint16Array : Int32Array;
    const { byteOffset, length } = this.videoBytes;
    const { buffer } = this.memory;
    return [new View(buffer, start, size / unit), new View(buffer, byteOffset + offset, (length - offset) / unit)];
  }
}
