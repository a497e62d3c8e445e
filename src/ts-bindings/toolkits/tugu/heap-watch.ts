// Turbo Pascal's heap keeps no sizes, and GetImage must know how much room it has been given. So the unit has a GetMem
// and a FreeMem that stand before those of System, call them, and tell the host.
import { word, type SdkText } from "realmode/host-calls";
import { block, procedure } from "./context.js";

const hidden = { hidden: true };

export const heapWatchRoutines = {
  TuguWatchHeap: { ...procedure("", [], ({ session }) => (session.state.heapWatched = true)), ...hidden },
  TuguAllocated: {
    ...procedure("", [block("memory"), word("size")], ({ session }, { memory, size }) =>
      session.heap.adopt(memory, size),
    ),
    ...hidden,
  },
  TuguFreed: {
    ...procedure("", [block("memory")], ({ session }, { memory }) => session.heap.disown(memory)),
    ...hidden,
  },
};

/** Free Pascal has other forms of both, which `overload` leaves within reach. */
const GET_MEM = `{$IFDEF FPC}
procedure GetMem(var Block: Pointer; Size: PtrUInt); overload;
{$ELSE}
procedure GetMem(var Block; Size: Word);
{$ENDIF}`;
const FREE_MEM = `{$IFDEF FPC}
procedure FreeMem(Block: Pointer; Size: PtrUInt); overload;
{$ELSE}
procedure FreeMem(Block: Pointer; Size: Word);
{$ENDIF}`;

export const heapWatchText = {
  pascalInterface: `${GET_MEM}\n${FREE_MEM}`,
  pascalImplementation: `${GET_MEM}
begin
  System.GetMem(Pointer(Block), Size);
  TuguAllocated(Pointer(Block), Size)
end;

${FREE_MEM}
begin
  TuguFreed(Block);
  System.FreeMem(Block, Size)
end;`,
  pascalInitialization: "TuguWatchHeap",
} satisfies SdkText;
