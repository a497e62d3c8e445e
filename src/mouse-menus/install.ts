// All that a machine carries until MOUSEKB, RAT or CM Mouse is used: their commands, a timer and room for their state.
import type { HostProgram } from "../dos/shell/api.js";
import { writeFile } from "../drives/files.js";
import { splitName } from "../drives/names.js";
import type { Pc } from "../pc/pc.js";
import { SYSTEM_DRIVE } from "../pc/systems/built-in-dos.js";
import type { Engine, Resident } from "./engine.js";
import type { Slot } from "./slot.js";
import type { MenusState, ResidentName } from "./stored/format.js";

type Revive = (engine: Engine, state: never) => Resident;

const RESIDENTS: Readonly<Record<ResidentName, () => Promise<{ revive: Revive }>>> = {
  mousekb: () => import("./mousekb/resident.js"),
  rat: () => import("./rat/resident.js"),
  cmmouse: () => import("./cmmouse/resident.js"),
};

const COMMANDS: Readonly<Record<string, (pc: Pc) => Promise<HostProgram>>> = {
  "MOUSEKB.COM": async (pc) => (await import("./mousekb/command.js")).mousekbCommand(pc),
  "MKRAT.COM": async () => (await import("./rat/commands.js")).mkratCommand,
  "RAT.COM": async (pc) => (await import("./rat/commands.js")).ratCommand(pc),
  "CMMOUSE.COM": async (pc) => (await import("./cmmouse/commands.js")).cmmouseCommand(pc),
  "CMMSIM.EXE": async (pc) => (await import("./cmmouse/commands.js")).simulatorCommand(pc, true),
  "CMMSIMC.EXE": async (pc) => (await import("./cmmouse/commands.js")).simulatorCommand(pc, false),
};

async function reviveAll(pc: Pc, { residents }: MenusState): Promise<void> {
  const engine = (await import("./engine.js")).engineOf(pc);
  for (const [name, state] of residents) engine.load(name, (await RESIDENTS[name]()).revive(engine, state as never));
}

function addSlot(pc: Pc): void {
  const { board } = pc;
  const state: MenusState = {
    ...{ keys: [], requests: 0, quietSince: 0, unasked: false, waking: false, modifiers: 0 },
    ...{ withheld: 0, covered: [], residents: new Map() },
  };
  const slot: Slot = { state, timer: board.clock.createTimer("menus", () => slot.engine?.tick()), grants: {} };
  board.states.declare("menus", async () => (await import("./stored/format.js")).format);
  board.states.keep("menus", state, () => {
    slot.engine?.forgetResidents();
    if (state.residents.size > 0) board.standStillFor(reviveAll(pc, state));
  });
  pc.menus = slot;
}

/** The extension that gives a machine the three programs. */
export function mouseMenus(pc: Pc): void {
  addSlot(pc);
  const { shell } = pc.system;
  const drive = shell && pc.system.drive(SYSTEM_DRIVE);
  if (!shell || !drive) return;
  for (const [name, load] of Object.entries(COMMANDS)) {
    const file = shell.addCommand(splitName(name)[0], () => load(pc));
    writeFile(drive, [name], file);
  }
}
