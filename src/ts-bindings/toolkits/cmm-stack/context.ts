import { MemorySurface } from "realmode/engines";
import { declarations, shape, type Session, type Stored } from "realmode/host-calls";

export const stateShape = shape.record({
  /** Of the random number generator. */
  seed: shape.dword,
});
export type CmmState = Stored<typeof stateShape>;

export type CmmSession = Session<Record<never, never>, CmmState>;

export class Cmm {
  readonly screen: MemorySurface;

  constructor(readonly session: CmmSession) {
    this.screen = new MemorySurface(session.memory);
  }
}

export const { routine, procedure, calling, task } = declarations<Cmm>();
