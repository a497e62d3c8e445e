import { boolean, defineToolkit, variable, type Session } from "realmode/host-calls";
import { COLOURS } from "../colours.js";
import { DRIVERS, EGA_PALETTE, OTHER_DRIVERS } from "./drivers.js";
import { Graph, graphState, graphStateShape, RESULTS, type GraphState } from "./graph.js";
import { imageRoutines } from "./images.js";
import { CURRENT_DRIVER, installationRoutines } from "./installation.js";
import { PaletteType, paletteRoutines } from "./palettes.js";
import { modeRoutines, settingTypes, styleRoutines } from "./setup.js";
import { ArcCoordsType, MOST_POINTS, PointType, shapeRoutines } from "./shapes.js";
import { textRoutines, TextSettingsType } from "./text.js";

/** Names with the numbers from 0 up. */
function counted<const Name extends string>(...names: Name[]): Record<Name, number> {
  return Object.fromEntries(names.map((name, value) => [name, value])) as Record<Name, number>;
}

const EGA_COLOURS = Object.fromEntries(
  Object.entries(COLOURS).map(([name, colour]) => [`EGA${name}`, EGA_PALETTE[colour]]),
) as Record<`EGA${keyof typeof COLOURS}`, number>;

const variables = {
  ClipOn: variable("True, for `SetViewPort`.", boolean, true),
  ClipOff: variable("False.", boolean),
  TopOn: variable("True, for `Bar3D`.", boolean, true),
  TopOff: variable("False.", boolean),
};

export const toolkit = defineToolkit({
  name: "magic-graph",
  title: "Graph for Pascal Magic",
  unit: "Graph",
  about:
    "A Graph unit with the names of Borland's, which comes with [Pascal Magic](magic.md) and needs no driver files.",
  readings: [
    "No `.BGI` or `.CHR` file is read. Drawing before graphics have been started does nothing but set `GraphResult`.",
    `The stroked fonts are Hershey fonts: Triplex Roman, Simplex for \`SmallFont\`, Duplex for \`SansSerifFont\`, and Gothic
    English, with the characters of ASCII. Dr. A. V. Hershey created them at the U.S. National Bureau of Standards, and
    James Hurt of Cognition, Inc. their distribution format. Ours are converted from the public-domain data in the
    \`hersheytext\` package.`,
    "Mode names, aspect ratios and palettes are those of Turbo Pascal 7. Letter shapes and fill patterns are ours.",
    "On a VGA, the Hercules driver gives the same 720 by 348, in planar memory. A Hercules card has no other driver.",
    "There are drivers for CGA, MCGA, EGA, VGA and Hercules. A program with another driver or font needs Borland's unit.",
    `A polygon has at most ${MOST_POINTS} points. \`ClipOn\`, \`TopOn\` and their opposites are variables.`,
  ],
  constants: {
    ...COLOURS,
    ...DRIVERS,
    ...OTHER_DRIVERS,
    CurrentDriver: CURRENT_DRIVER,
    ...EGA_COLOURS,
    ...RESULTS,
    ...counted("CGAC0", "CGAC1", "CGAC2", "CGAC3", "CGAHi"),
    ...counted("MCGAC0", "MCGAC1", "MCGAC2", "MCGAC3", "MCGAMed", "MCGAHi"),
    ...counted("EGALo", "EGAHi"),
    ...counted("VGALo", "VGAMed", "VGAHi"),
    HercMonoHi: 0,
    ...counted("EGA64Lo", "EGA64Hi"),
    EGAMonoHi: 3,
    ...counted("ATT400C0", "ATT400C1", "ATT400C2", "ATT400C3", "ATT400Med", "ATT400Hi"),
    PC3270Hi: 0,
    ...counted("IBM8514Lo", "IBM8514Hi"),
    ...counted("SolidLn", "DottedLn", "CenterLn", "DashedLn", "UserBitLn"),
    NormWidth: 1,
    ThickWidth: 3,
    ...counted(
      ...(["EmptyFill", "SolidFill", "LineFill", "LtSlashFill", "SlashFill", "BkSlashFill", "LtBkSlashFill"] as const),
      ...(["HatchFill", "XHatchFill", "InterleaveFill", "WideDotFill", "CloseDotFill", "UserFill"] as const),
    ),
    ...counted("CopyPut", "XORPut", "OrPut", "AndPut", "NotPut"),
    NormalPut: 0,
    ...counted("DefaultFont", "TriplexFont", "SmallFont", "SansSerifFont", "GothicFont"),
    ...counted("HorizDir", "VertDir"),
    ...counted("LeftText", "CenterText", "RightText"),
    BottomText: 0,
    TopText: 2,
    UserCharSize: 0,
    MaxColors: 15,
  },
  types: { ...settingTypes, ArcCoordsType, PaletteType, PointType, TextSettingsType },
  variables,
  routines: {
    ...modeRoutines,
    ...installationRoutines,
    ...paletteRoutines,
    ...styleRoutines,
    ...shapeRoutines,
    ...imageRoutines,
    ...textRoutines,
  },
  state: graphState,
  stored: { state: graphStateShape, migrations: [{}] },
  sdk: { pascalInterface: "var\n  GraphGetMemPtr, GraphFreeMemPtr: Pointer;" },
  context: (session: Session<typeof variables, GraphState>) => new Graph(session, session.state),
});
