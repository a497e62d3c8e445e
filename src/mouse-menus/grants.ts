// What the user has let scripts do on the host. A platform supplies these; whatever is absent is forbidden.
import type { RexxMessage } from "./stored/cm-jobs.js";

/** Paths are from the root of the folder, and cannot leave it. */
export interface GrantedFolder {
  /** Undefined if there is no such file. */
  read(path: string): Uint8Array | undefined;
  write(path: string, bytes: Uint8Array): void;
}

export interface RexxProcess {
  /** The next line of its standard output, or its end. Never rejects. */
  next(): Promise<RexxMessage>;
  send(line: string): void;
  stop(): void;
}

export interface Grants {
  readonly folder?: GrantedFolder;
  readonly startRexx?: (source: string) => RexxProcess;
  /** Starts a program if the user has allowed that one, and says whether it did. */
  readonly startProgram?: (name: string, args: readonly string[]) => boolean;
}
