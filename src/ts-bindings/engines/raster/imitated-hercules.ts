// Gives a VGA the 720 by 348 pixels of a Hercules card, in its lowest plane.
import { Bda } from "../../../bios/data-area.js";
import type { Devices } from "../../host/session/devices.js";
import { CrtcRegister, PROTECT_BIT } from "../../../vga/chips/crtc.js";
import { Miscellaneous, VgaPort } from "../../../vga/vga.js";
import { TEXT_COLOURS } from "../colours.js";

const COLUMNS = 90;
const LINES = 348;
/** 640 by 350, with two pages. */
const NEAREST_MODE = 0x10;
/** Registers 0 to 5, for 90 columns at 28 MHz. */
const WIDE_TIMING = [0x6b, 0x59, 0x5a, 0x8e, 0x5e, 0x8a];
const PALETTE_REGISTERS = 16;

export function imitateHercules({ video, ports, memory }: Pick<Devices, "video" | "ports" | "memory">): void {
  const set = (register: number, value: number): void =>
    ports.write16(VgaPort.ColourCrtc, ((value & 0xff) << 8) | register);
  video.setMode(NEAREST_MODE);
  ports.write8(VgaPort.MiscellaneousWrite, ports.read8(VgaPort.MiscellaneousRead) | Miscellaneous.FastClock);
  ports.write8(VgaPort.ColourCrtc, CrtcRegister.RetraceEnd);
  set(CrtcRegister.RetraceEnd, ports.read8(VgaPort.ColourCrtc + 1) & ~PROTECT_BIT);
  WIDE_TIMING.forEach((value, register) => set(register, value));
  set(CrtcRegister.VerticalDisplayEnd, LINES - 1);
  set(CrtcRegister.Offset, COLUMNS / 2);
  memory.write16(Bda.Columns, COLUMNS);
  for (let colour = 0; colour < PALETTE_REGISTERS; colour++) {
    video.palette.setRegister(colour, colour & 1 ? TEXT_COLOURS.LIGHTGRAY : TEXT_COLOURS.BLACK);
  }
}
