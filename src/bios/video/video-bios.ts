import type { Board } from "../../services/board.js";
import { serve, type ServiceTable } from "../../services/interrupts.js";
import { Card } from "../../vga/card.js";
import type { VideoAdapter } from "../../vga/display.js";
import { Hercules } from "../../vga/hercules.js";
import type { Vga } from "../../vga/vga.js";
import type { VideoBios } from "./api.js";
import { VideoVector } from "./data.js";
import { fontServices } from "./fonts/font-services.js";
import { paletteServices } from "./colours/palette-services.js";
import { loadVideoRom } from "./rom.js";
import { serveState, VGA_STATES } from "./saved-state.js";
import { Screen } from "./drawing/screen.js";
import { basicServices } from "./services.js";
import { combinationServices, optionServices, reportState } from "./setup-services.js";
import { withSubfunctions } from "./subfunctions.js";
import { vesaServices } from "./vesa.js";

export type * from "./api.js";

const STATE_FUNCTION = 0x1c;
const VESA_WINDOW_FUNCTION = 0x05;

/** Loads the video ROM and connects INT 10h. POST then calls `reset`, after it has filled the vector table. */
export function installVideoBios(board: Board, adapter: VideoAdapter): VideoBios {
  if (!(adapter instanceof Card)) throw new Error("the video BIOS needs an adapter from createVideoAdapter");
  const screen = new Screen(board, adapter);
  const { vga } = screen.context;
  loadVideoRom(board.memory, vga !== undefined);
  if (adapter instanceof Hercules) adapter.characterRom = screen.fonts.rom(14);

  // Built on first use: many programs never call INT 10h.
  let services: ServiceTable | undefined;
  board.traps.on("video.int10", () => {
    services ??= { ...basicServices(screen), ...(vga && vgaServices(screen, vga)) };
    serve(board, VideoVector.Services, board.cpu.ah, services);
  });
  let switchWindow: (() => void) | undefined;
  if (vga) board.traps.on("video.window", () => (switchWindow ??= vesaServices(screen, vga)[VESA_WINDOW_FUNCTION])?.());
  return screen;
}

function vgaServices(screen: Screen, vga: Vga): ServiceTable {
  const { board } = screen.context;
  const { cpu } = board;
  return {
    0x10: withSubfunctions(board, "palette", "al", paletteServices(screen, vga)),
    0x11: withSubfunctions(board, "font", "al", fontServices(screen, vga)),
    0x12: withSubfunctions(board, "options", "bl", optionServices(screen, vga)),
    0x1a: withSubfunctions(board, "display combination", "al", combinationServices(screen)),
    0x1b: { name: "get video state", run: () => reportState(screen, vga) },
    0x1c: {
      name: "save or restore state",
      run() {
        if (serveState(screen.context, vga, cpu.al, cpu.cx & VGA_STATES)) cpu.al = STATE_FUNCTION;
      },
    },
    0x4f: withSubfunctions(board, "VESA", "al", vesaServices(screen, vga)),
  };
}
