import { RealmodeError } from "../base/errors.js";

const WASM_PAGE_SIZE = 0x1_0000;

/** The host's memory behind a machine. */
export interface HostRam {
  readonly buffer: ArrayBuffer;
  /** @internal */
  readonly wasm?: WebAssembly.Memory;
}

function unlessOutOfMemory<Result>(allocate: () => Result): Result | undefined {
  try {
    return allocate();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** V8 reserves 10 GB of address space for a WebAssembly memory of any size, which `ulimit -v` may not allow. */
export function allocateRam(size: number, shared: boolean): HostRam {
  const pages = size / WASM_PAGE_SIZE;
  const descriptor = { initial: pages, maximum: pages, shared };
  const wasm =
    typeof WebAssembly === "object" ? unlessOutOfMemory(() => new WebAssembly.Memory(descriptor)) : undefined;
  const buffer = wasm?.buffer ?? unlessOutOfMemory(() => new ArrayBuffer(size));
  if (buffer) return { buffer, wasm };
  throw new RealmodeError("there is no memory left for a machine; close others, or raise ulimit -v");
}
