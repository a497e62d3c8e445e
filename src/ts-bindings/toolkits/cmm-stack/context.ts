import { MemorySurface } from "realmode/engines";
import { declarations, type Session } from "realmode/host-calls";

export interface CmmState {
  /** Of the random number generator: 32 bits. */
  seed: number;
}

export type CmmSession = Session<Record<never, never>, CmmState>;

export class Cmm {
  readonly screen: MemorySurface;

  constructor(readonly session: CmmSession) {
    this.screen = new MemorySurface(session.memory);
  }
}

export const { routine, procedure, calling, task } = declarations<Cmm>();
