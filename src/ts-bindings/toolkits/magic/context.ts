import { Pointer } from "realmode/engines";
import {
  array,
  boolean,
  byte,
  character,
  declarations,
  fixedText,
  int,
  shape,
  variable,
  word,
  type Session,
  type Stored,
} from "realmode/host-calls";
import { COLOURS } from "./colours.js";
import { Crt, crtSettingsShape, crtState, crtStateShape, NORMAL_ATTRIBUTE, type CrtSettings } from "./crt/crt.js";
import type { CrtUser } from "./crt/routines.js";
import { coveredShape, PixelDisplay, TextDisplay, type Display } from "./display.js";
import { detect } from "./graph/drivers.js";
import { Graph, graphState, graphStateShape } from "./graph/graph.js";
import { textFile } from "./text-file.js";

export const LONGEST_LINE = 76;
export const MOST_LINES = 36;
export const MOST_MAPS = 10;
export const DEFAULT_FILE = "NoName";

const line = fixedText(LONGEST_LINE);

export const variables = {
  sent: variable("The lines of the next box. TypeScript counts them from 0.", array(line, MOST_LINES, 1)),
  mc: variable("The highlighted line of a menu, from 1.", byte, 1),
  U: variable("The last key or button.", character),
  FunctKey: variable("Whether `U` is the scan code of a special key, after a menu.", boolean),
  Answer: variable("What `Dialog` or `GetYN` got.", line),
  Problem: variable("Whether the last file, video or `Number` call failed.", boolean),
  CenterJustify: variable("Whether the lines of boxes are centred.", boolean),
  MusicOn: variable("Whether the sounds play.", boolean, true),
  Bx: variable("The left edge of the last box.", int),
  By: variable("The top edge of the last box.", int),
  Px: variable("A spare x.", word),
  Py: variable("A spare y.", word),
  Left: variable("Whether the left button was down.", boolean),
  Right: variable("Whether the right button was down.", boolean),
  Gd: variable("The graphics driver.", int),
  Gm: variable("The graphics mode.", int),
  MainBack: variable("The colour that `XClear` leaves.", int, COLOURS.Blue),
  MainText: variable("A colour for the program's own text.", int, COLOURS.LightGray),
  BoxBack: variable("The background of boxes.", int, COLOURS.Cyan),
  BoxText: variable("The text of boxes.", int, COLOURS.White),
  BarBack: variable("The background of a menu's bar.", int, COLOURS.Black),
  BarText: variable("The text of a menu's bar.", int, COLOURS.White),
  Border: variable("The frame of boxes.", int, COLOURS.Black),
  Shadow: variable("The shadow of boxes.", int, COLOURS.Black),
  InFile: variable("The file that is read. Outside Pascal, its name.", textFile.type, DEFAULT_FILE),
  OutFile: variable("The file that is written. Outside Pascal, its name.", textFile.type, DEFAULT_FILE),
};

export const stateShape = shape.record({
  /** What `Pop` has covered, oldest first. */
  maps: shape.list(coveredShape, MOST_MAPS),
  hasMouse: shape.boolean,
  pointerShown: shape.boolean,
  bigCursor: shape.boolean,
  /** Outside Pascal: how far the named file has been read. */
  reading: shape.record({ name: shape.text, position: shape.count }),
  /** For a program that has not started the Crt and Graph units, as one in C has not. */
  crtSettings: crtSettingsShape,
  /** Where a Pascal program's Crt unit keeps those settings. */
  sharedCrt: shape.nullable(
    shape.record({ TextAttr: shape.farPointer, WindMin: shape.farPointer, WindMax: shape.farPointer }),
  ),
  crt: crtStateShape,
  graph: graphStateShape,
});
export type MagicState = Stored<typeof stateShape>;

export function magicState(): MagicState {
  return {
    maps: [],
    hasMouse: false,
    pointerShown: false,
    bigCursor: false,
    reading: { name: "", position: 0 },
    crtSettings: { TextAttr: NORMAL_ATTRIBUTE, WindMin: 0, WindMax: 0xffff, LastMode: 0 },
    sharedCrt: null,
    crt: crtState(),
    graph: graphState(),
  };
}

export type MagicSession = Session<typeof variables, MagicState>;

export class Magic {
  readonly globals: MagicSession["globals"];
  readonly state: MagicState;
  readonly pointer: Pointer;

  constructor(readonly session: MagicSession) {
    this.globals = session.globals;
    this.state = session.state;
    this.pointer = new Pointer(session);
  }

  get crt(): Crt {
    const shared = (this.session.sibling("magic-crt") as CrtUser | undefined)?.crt;
    return new Crt(this.session, shared?.settings ?? this.crtSettings, shared?.state ?? this.state.crt);
  }

  /** Graphics that were started without us, as by Borland's Graph, are drawn on as they are. */
  get graph(): Graph {
    const { session, state } = this;
    const own = new Graph(session, (session.sibling("magic-graph") as Graph | undefined)?.state ?? state.graph);
    if (own.mode || session.card.showing().kind === "text") return own;
    const [driver, mode] = detect(session);
    const foreign = new Graph(session, { ...graphState(), driver, mode });
    foreign.resetSettings();
    return foreign;
  }

  get display(): Display {
    const { graph } = this;
    const { surface } = graph;
    return surface ? new PixelDisplay(graph, surface) : new TextDisplay(this.session);
  }

  private get crtSettings(): CrtSettings {
    const { session, state } = this;
    if (!state.sharedCrt) return state.crtSettings;
    const settings = { ...state.crtSettings };
    for (const [name, at] of Object.entries(state.sharedCrt)) {
      const type = name === "TextAttr" ? byte : word;
      Object.defineProperty(settings, name, {
        get: () => type.load(session.guest, at),
        set: (value: number) => type.store(session.guest, at, value),
      });
    }
    return settings;
  }
}

export const { routine, procedure, task, waiting } = declarations<Magic>();
