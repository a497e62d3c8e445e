import { boolean, defineToolkit, variable, type Session } from "realmode/host-calls";
import { COLOURS } from "../colours.js";
import { DRIVERS } from "./drivers.js";
import { Graph, graphState, graphStateShape, RESULTS, type GraphState } from "./graph.js";
import { imageRoutines } from "./images.js";
import { modeRoutines, settingTypes, styleRoutines } from "./setup.js";
import { MOST_POINTS, PointType, shapeRoutines } from "./shapes.js";
import { textRoutines, TextSettingsType } from "./text.js";

/** Names with the numbers from 0 up. */
function counted<const Name extends string>(...names: Name[]): Record<Name, number> {
  return Object.fromEntries(names.map((name, value) => [name, value])) as Record<Name, number>;
}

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
  about: "The common part of Borland's Graph unit, as the SDK of [Pascal Magic](magic.md) supplies it.",
  readings: [
    "No `.BGI` or `.CHR` file is read. Drawing before graphics have been started does nothing but set `GraphResult`.",
    `The stroked fonts are Hershey fonts: Triplex Roman, Simplex for \`SmallFont\`, Duplex for \`SansSerifFont\`, and Gothic
    English, with the characters of ASCII. Dr. A. V. Hershey created them at the U.S. National Bureau of Standards, and
    James Hurt of Cognition, Inc. their distribution format. Ours are converted from the public-domain data in the
    \`hersheytext\` package.`,
    "Letter shapes and widths, fill patterns and aspect ratios have not been compared with Borland's.",
    "On a VGA, the Hercules driver gives the same 720 by 348, in planar memory. A Hercules card has no other driver.",
    "There are no routines for registering drivers and fonts, whole palettes, arc coordinates or names of modes.",
    `A polygon has at most ${MOST_POINTS} points. \`ClipOn\`, \`TopOn\` and their opposites are variables.`,
  ],
  constants: {
    ...COLOURS,
    ...DRIVERS,
    ...RESULTS,
    ...counted("CGAC0", "CGAC1", "CGAC2", "CGAC3", "CGAHi"),
    ...counted("MCGAC0", "MCGAC1", "MCGAC2", "MCGAC3", "MCGAMed", "MCGAHi"),
    ...counted("EGALo", "EGAHi"),
    ...counted("VGALo", "VGAMed", "VGAHi"),
    HercMonoHi: 0,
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
  types: { ...settingTypes, PointType, TextSettingsType },
  variables,
  routines: { ...modeRoutines, ...styleRoutines, ...shapeRoutines, ...imageRoutines, ...textRoutines },
  state: graphState,
  stored: { state: graphStateShape },
  context: (session: Session<typeof variables, GraphState>) => new Graph(session, session.state),
});
