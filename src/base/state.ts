import type { StoredFormat } from "./stored/format.js";

/** A part of the machine that can hand over its state as plain data and take it back. */
export interface Persistent<Saved = unknown> {
  save(): Saved;
  restore(saved: Saved): void;
}

/** The type of each part that src/snapshots/parts declares, so that the type checker holds the parts to it. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the declarations are merged in
export interface StoredParts {}

type StateOf<Name, Otherwise> = Name extends keyof StoredParts ? StoredParts[Name] : Otherwise;

/**
 * All state of one machine outside guest RAM, by name. State is plain data: numbers, strings, booleans, null, arrays,
 * typed arrays, Maps and object literals. Each part has a stored format, which src/snapshots/parts declares unless `declare` does.
 */
export class StateRegistry {
  private readonly parts = new Map<string, Persistent>();
  private readonly formatLoaders = new Map<string, () => Promise<StoredFormat>>();

  /**
   * Registers an object of plain data and returns it. A restore overwrites its fields, filling typed arrays in place,
   * then calls `refresh` to rebuild whatever is derived from them.
   */
  keep<Name extends string, State>(
    name: Name,
    state: StateOf<Name, State> & object,
    refresh?: () => void,
  ): StateOf<Name, State> {
    this.add<string, typeof state>(name, {
      save: () => state,
      restore: (saved) => {
        overwrite(state, saved);
        refresh?.();
      },
    });
    return state;
  }

  /** Registers a part whose working form differs from its saved one. */
  add<Name extends string, Saved>(name: Name, part: Persistent<StateOf<Name, Saved>>): void {
    if (this.parts.has(name)) throw new Error(`two parts of the machine are named ${name}`);
    this.parts.set(name, part);
  }

  /** Gives the stored format of a part that snapshots know nothing of. It is loaded only to save or to restore. */
  declare(name: string, load: () => Promise<StoredFormat>): void {
    this.formatLoaders.set(name, load);
  }

  async declaredFormats(): Promise<Record<string, StoredFormat>> {
    const loading = [...this.formatLoaders].map(async ([name, load]) => [name, await load()] as const);
    return Object.fromEntries(await Promise.all(loading));
  }

  /** The result shares memory with the machine, so encode or clone it before running on. */
  save(): Record<string, unknown> {
    return Object.fromEntries([...this.parts].map(([name, part]) => [name, part.save()]));
  }

  /** Parts that `saved` lacks keep their state, so state from a release with fewer devices still loads. */
  restore(saved: Record<string, unknown>): void {
    for (const [name, part] of this.parts) if (name in saved) part.restore(saved[name]);
  }
}

function overwrite<State extends object>(state: State, saved: State): void {
  for (const field of Object.keys(saved) as (keyof State)[]) {
    const current = state[field];
    const value = saved[field];
    if (ArrayBuffer.isView(current) && ArrayBuffer.isView(value) && current.byteLength === value.byteLength) {
      bytesOf(current).set(bytesOf(value));
    } else {
      state[field] = value;
    }
  }
}

function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}
