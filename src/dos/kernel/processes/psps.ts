import { linear } from "../../../bus/address.js";
import type { Memory } from "../../../bus/memory.js";
import type { Handles } from "../files/handles.js";
import type { Variables } from "../variables.js";
import { DOS_VERSION, END_OF_CHAIN, Psp, Vector } from "../layout.js";

/** Vectors 22h to 24h, which a PSP keeps for its parent. */
const SAVED_VECTORS_ADDRESS = Vector.Terminate * 4;
const SAVED_VECTORS_SIZE = 12;

const INT_20H = [0xcd, 0x20];
/** call F01D:FEF0, which wraps to the jump at 0:00C0. Its offset doubles as CP/M's size of memory. */
const CPM_CALL = [0x9a, 0xf0, 0xfe, 0x1d, 0xf0];
const INT_21H_RETF = [0xcd, 0x21, 0xcb];

/** Program segment prefixes, with the handles that they pass on and give back. */
export class Psps {
  constructor(
    private readonly memory: Memory,
    private readonly variables: Variables,
    private readonly handles: Handles,
  ) {}

  /** Function 26h: a copy of another PSP, with the present vectors and no parent. */
  copy(from: number, to: number): void {
    const { memory, handles } = this;
    const inherited = memory.readBytes(linear(from, 0), Psp.Size);
    memory.writeBytes(linear(to, 0), inherited);
    handles.createTable(to);
    memory.writeBytes(linear(to, Psp.Handles), inherited.subarray(Psp.Handles, Psp.Environment));
    memory.writeBytes(linear(to, 0), INT_20H);
    memory.writeBytes(linear(to, Psp.CpmCall), CPM_CALL);
    memory.writeBytes(linear(to, Psp.SavedVectors), memory.readBytes(SAVED_VECTORS_ADDRESS, SAVED_VECTORS_SIZE));
    memory.write16(linear(to, Psp.Parent), 0);
    memory.write32(linear(to, Psp.Previous), END_OF_CHAIN);
    memory.write16(linear(to, Psp.Version), DOS_VERSION);
    memory.writeBytes(linear(to, Psp.DosCall), INT_21H_RETF);
  }

  /** Function 55h: a PSP for a child of the running program, which inherits its handles and becomes the running one. */
  createChild(child: number, memoryEnd: number): void {
    const { memory, handles, variables } = this;
    this.copy(variables.psp, child);
    handles.createTable(child);
    handles.bequeath(child);
    memory.write16(linear(child, Psp.MemoryEnd), memoryEnd);
    memory.write16(linear(child, Psp.Parent), variables.psp);
    variables.psp = child;
  }

  /** Puts back the vectors that a program found when it started. */
  restoreVectors(psp: number): void {
    const { memory } = this;
    memory.writeBytes(SAVED_VECTORS_ADDRESS, memory.readBytes(linear(psp, Psp.SavedVectors), SAVED_VECTORS_SIZE));
  }

  /** Those of the running program. */
  closeHandles(): void {
    this.handles.closeAll();
  }
}
