// The files that options such as --screenshot and --serial name.
import { closeSync, openSync, writeFileSync } from "node:fs";
import { Draft, type IsUnchanged } from "./draft.js";
import { forUser } from "./errors.js";
import { entryAt } from "./paths.js";
import { notWritten, placeBeside } from "./writing.js";

/** It is not touched until it is written or closed. Its methods throw `RealmodeError`. */
export interface Output {
  /** Appends, or overwrites earlier bytes where the file allows that: a pipe does not. */
  write(bytes: Uint8Array, position?: number): void;
  /** Completes the file, even if nothing was written. */
  close(): void;
}

/** Writes the whole of an output. */
export function complete(output: Output, bytes: Uint8Array): void {
  output.write(bytes);
  output.close();
}

/** How an output treats a file that lies among a guest's. */
export interface SharedPlace {
  readonly isUnchanged: IsUnchanged;
  /** Called before the file loses its content. It may refuse, as the host does. */
  beforeReplacing(): void;
}

/** A plain file. An old one stays as it is until the new one is complete. */
export class FileOutput implements Output {
  private draft: Draft | undefined;
  private length = 0;
  private state: "drafting" | "in place" | "ended" = "drafting";

  /** In a `shared` place nothing appears before the end. */
  constructor(
    private readonly name: string,
    private readonly realPath: string,
    private readonly shared?: SharedPlace,
  ) {}

  write(bytes: Uint8Array, position = this.length): void {
    this.attempt((draft) => {
      if (position < this.length) return draft.overwrite(bytes, position);
      draft.append(bytes);
      this.length += bytes.length;
      // A new file destroys nothing, so it may grow where a reader can follow it.
      if (this.length === bytes.length && !this.shared && !entryAt(this.realPath)) {
        draft.place(this.realPath);
        this.state = "in place";
      }
    });
  }

  close(): void {
    this.attempt((draft) => {
      draft.seal();
      if (this.state === "drafting") this.place(draft);
      this.state = "ended";
    });
  }

  private place(draft: Draft): void {
    const { shared, realPath } = this;
    // A run that is repeated writes what is there already.
    if (shared && draft.equals(realPath)) return draft.place(realPath);
    shared?.beforeReplacing();
    draft.place(realPath, shared?.isUnchanged);
  }

  private attempt(step: (draft: Draft) => void): void {
    if (this.state === "ended") return;
    try {
      step((this.draft ??= new Draft(this.realPath, entryAt(this.realPath))));
    } catch (error) {
      this.state = "ended";
      throw notWritten(this.name, error, this.rescue());
    }
  }

  private rescue(): string | undefined {
    if (this.draft && this.length > 0) return placeBeside(this.draft, this.realPath);
    this.draft?.discard();
    return undefined;
  }
}

/** What cannot be replaced but only written to, such as a pipe or a device. */
export class DirectOutput implements Output {
  private descriptor: number | undefined;
  private length = 0;

  constructor(
    private readonly name: string,
    private readonly path: string,
    private readonly flags: "w" | "a",
    private readonly shared?: SharedPlace,
  ) {}

  write(bytes: Uint8Array, position = this.length): void {
    if (position < this.length) return;
    this.attempt((descriptor) => writeFileSync(descriptor, bytes));
    this.length += bytes.length;
  }

  close(): void {
    this.attempt(closeSync);
  }

  private attempt(step: (descriptor: number) => void): void {
    forUser(`write ${this.name}`, () => step((this.descriptor ??= this.open())));
  }

  private open(): number {
    this.shared?.beforeReplacing();
    return openSync(this.path, this.flags);
  }
}
