import { linear, SEGMENT_SIZE } from "../../../bus/address.js";
import { Flag } from "../../../cpu/cpu.js";
import { setReturnFlag } from "../../../services/interrupts.js";
import type { GuestTask } from "../../../services/tasks.js";
import { Ascii } from "../console/ascii.js";
import { Handle } from "../files/handles.js";
import type { Kernel } from "../kernel.js";
import { plain, type FunctionTable } from "./define.js";

const READ_INSTEAD = 0xff;

function* readWithEcho({ cpu, input }: Kernel): GuestTask {
  const byte = yield* input.character(true);
  yield* input.print([byte]);
  cpu.al = byte;
}

function* readUnchecked({ cpu, input }: Kernel): GuestTask {
  cpu.al = yield* input.character(false);
}

function* readWithoutEcho({ cpu, input }: Kernel): GuestTask {
  cpu.al = yield* input.character(true);
}

function* directConsole({ cpu, input, board }: Kernel): GuestTask {
  if (cpu.dl === READ_INSTEAD) {
    const byte = yield* input.take();
    cpu.al = byte ?? 0;
    setReturnFlag(board, Flag.Zero, byte === undefined);
  } else {
    yield* input.print([cpu.dl]);
    cpu.al = cpu.dl;
  }
}

/** The buffer holds its size, a count and the text. Text already there, if it ends in CR, is the template. */
function* readLine({ memory, input, dsDx }: Kernel, resumed: boolean): GuestTask {
  const [size, oldLength] = memory.readBytes(dsDx, 2);
  if (size === 0) return;
  const hasTemplate = oldLength < size && memory.read8(dsDx + 2 + oldLength) === Ascii.Return;
  const text = yield* input.line(size - 1, hasTemplate ? [...memory.readBytes(dsDx + 2, oldLength)] : [], resumed);
  memory.writeBytes(dsDx + 1, [text.length, ...text, Ascii.Return]);
}

const READS: Readonly<Record<number, ((kernel: Kernel, resumed: boolean) => GuestTask) | undefined>> = {
  0x01: readWithEcho,
  0x06: directConsole,
  0x07: readUnchecked,
  0x08: readWithoutEcho,
  0x0a: readLine,
};

function* flushAndRead(kernel: Kernel, resumed: boolean): GuestTask {
  const { cpu, console, handles } = kernel;
  if (!resumed && handles.find(Handle.Input)?.isConsole) yield* console.flush();
  const read = READS[cpu.al];
  if (read) yield* read(kernel, resumed);
  else cpu.al = 0;
}

function* writeCharacter({ cpu, console, input }: Kernel): GuestTask {
  console.checkBreak();
  yield* input.print([cpu.dl]);
  cpu.al = cpu.dl === Ascii.Tab ? Ascii.Space : cpu.dl;
}

function* writeString({ cpu, memory, console, input }: Kernel): GuestTask {
  console.checkBreak();
  const text: number[] = [];
  while (text.length < SEGMENT_SIZE) {
    const byte = memory.read8(linear(cpu.ds, cpu.dx + text.length));
    if (byte === Ascii.Dollar) break;
    text.push(byte);
  }
  yield* input.print(text);
  cpu.al = Ascii.Dollar;
}

function* inputStatus({ cpu, console, input }: Kernel): GuestTask {
  console.checkBreak();
  cpu.al = (yield* input.peek()) === undefined ? 0 : 0xff;
}

function* readAuxiliary({ cpu, transfers }: Kernel, resumed: boolean): GuestTask {
  cpu.al = (yield* transfers.read(Handle.Auxiliary, 1, resumed)).at(0) ?? Ascii.CtrlZ;
}

function writeTo(handle: Handle): (kernel: Kernel) => GuestTask {
  return function* ({ cpu, transfers }) {
    yield* transfers.write(handle, Uint8Array.of(cpu.dl));
  };
}

export const CONSOLE_FUNCTIONS: FunctionTable = {
  0x01: plain("read character with echo -> {'al}", readWithEcho),
  0x02: plain("write character {'dl}", writeCharacter),
  0x03: plain("read from AUX -> {'al}", readAuxiliary),
  0x04: plain("write to AUX {'dl}", writeTo(Handle.Auxiliary)),
  0x05: plain("write to PRN {'dl}", writeTo(Handle.Printer)),
  0x06: plain("direct console {dl} -> {al}", directConsole),
  0x07: plain("read character directly -> {'al}", readUnchecked),
  0x08: plain("read character -> {'al}", readWithoutEcho),
  0x09: plain("write string {text}", writeString),
  0x0a: plain("read line into {ds:dx}", readLine),
  0x0b: plain("input status -> {al}", inputStatus),
  0x0c: plain("flush input, then function {al} -> {al}", flushAndRead),
};
