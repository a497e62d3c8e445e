// Drivers, fonts and modes by name. Ours are all built in, so a program's own copies are accepted and not used.
import { address, int, ref, text, word } from "realmode/host-calls";
import { DRIVERS, MODES } from "./drivers.js";
import { procedure, RESULTS, routine, type Graph } from "./graph.js";

export const CURRENT_DRIVER = -128;

/** By driver: the name of its .BGI file. */
const DRIVER_FILES: Readonly<Record<number, string>> = {
  [DRIVERS.CGA]: "CGA",
  [DRIVERS.MCGA]: "CGA",
  [DRIVERS.EGA]: "EGAVGA",
  [DRIVERS.HercMono]: "HERC",
  [DRIVERS.VGA]: "EGAVGA",
};

/** Any number that is not negative tells of success. */
const REGISTERED = 0;

function refuse(graph: Graph): number {
  graph.report(RESULTS.grError);
  return graph.session.fail("this Graph unit loads no drivers or fonts; build with Borland's", RESULTS.grError);
}

export const installationRoutines = {
  GetDriverName: routine("The name of the driver.", [], text, ({ state }) => DRIVER_FILES[state.driver] ?? ""),
  GetModeName: routine(
    "The name of one of the driver's modes.",
    [int("GraphMode")],
    text,
    ({ state }, { GraphMode }) => MODES[state.driver]?.[GraphMode]?.name ?? "",
  ),
  GetModeRange: procedure(
    "A driver's first and last mode; -1 if there is no such driver.",
    [int("GraphDriver"), ref(int)("LoMode"), ref(int)("HiMode")],
    ({ state }, { GraphDriver, LoMode, HiMode }) => {
      const modes = MODES[GraphDriver === CURRENT_DRIVER ? state.driver : GraphDriver];
      [LoMode.value, HiMode.value] = modes ? [0, modes.length - 1] : [-1, -1];
    },
  ),
  RegisterBGIdriver: routine("Accepts a linked driver, and uses ours.", [address()("Driver")], int, () => REGISTERED),
  RegisterBGIfont: routine("Accepts a linked font, and uses ours.", [address()("Font")], int, () => REGISTERED),
  InstallUserDriver: routine(
    "Fails with `grError`.",
    [text("DriverFileName"), address()("AutoDetectPtr")],
    int,
    refuse,
  ),
  InstallUserFont: routine("Fails with `grError`.", [text("FontFileName")], int, refuse),
  SetGraphBufSize: procedure("Has no effect, since fills need no buffer.", [word("BufSize")], () => {}),
};
