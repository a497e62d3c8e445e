import { area, boundsOf, contains, isEmpty } from "realmode/engines";
import { array, boolean, byte, int, named, pointer, record, ref, text, word } from "realmode/host-calls";
import { ASPECT_UNIT, detect, DRIVERS, MODES, showPage } from "./drivers.js";
import { procedure, RESULTS, routine } from "./graph.js";
import { highestColour } from "./palettes.js";
import { USER_FILL } from "./settings.js";
import { aspectOf, CORNERS, moveTo } from "./shapes.js";

export const settingTypes = {
  ViewPortType: record("ViewPortType", { x1: int, y1: int, x2: int, y2: int, Clip: boolean }),
  LineSettingsType: record("LineSettingsType", { LineStyle: word, Pattern: word, Thickness: word }),
  FillSettingsType: record("FillSettingsType", { Pattern: word, Color: word }),
  FillPatternType: named("FillPatternType", array(byte, 8, 1)),
};

const MESSAGES: Readonly<Record<number, string>> = {
  [RESULTS.grOk]: "No error",
  [RESULTS.grNoInitGraph]: "Graphics have not been started",
  [RESULTS.grNotDetected]: "Graphics hardware not detected",
  [RESULTS.grInvalidDriver]: "Invalid driver",
  [RESULTS.grInvalidMode]: "Invalid mode for the driver",
  [RESULTS.grInvalidFontNum]: "Invalid font number",
};

const CHOICE = [ref(int)("GraphDriver"), ref(int)("GraphMode")] as const;

export const modeRoutines = {
  DetectGraph: procedure("Gives the best driver and mode.", CHOICE, ({ session }, { GraphDriver, GraphMode }) => {
    [GraphDriver.value, GraphMode.value] = detect(session);
  }),
  InitGraph: procedure(
    "Starts graphics. It needs no driver file.",
    [...CHOICE, text("PathToDriver")],
    (graph, values) => {
      const { GraphDriver, GraphMode } = values;
      if (GraphDriver.value === DRIVERS.Detect) [GraphDriver.value, GraphMode.value] = detect(graph.session);
      if (!graph.start(GraphDriver.value, GraphMode.value)) GraphDriver.value = graph.state.result;
    },
  ),
  CloseGraph: procedure("Ends graphics.", [], (graph) => graph.close()),
  RestoreCrtMode: procedure("Shows text until `SetGraphMode`.", [], (graph) => graph.showText()),
  SetGraphMode: procedure("Sets another of the driver's modes.", [int("Mode")], (graph, { Mode }) =>
    graph.start(graph.state.driver, Mode),
  ),
  GetGraphMode: routine("The mode.", [], int, ({ state }) => state.mode),
  GetMaxMode: routine("The driver's last mode.", [], int, ({ state }) => (MODES[state.driver]?.length ?? 0) - 1),
  GraphResult: routine("The last error, once.", [], int, ({ state }) => {
    const { result } = state;
    state.result = RESULTS.grOk;
    return result;
  }),
  GraphErrorMsg: routine(
    "Describes an error.",
    [int("ErrorCode")],
    text,
    (_, { ErrorCode }) => MESSAGES[ErrorCode] ?? "Graphics error",
  ),
  GraphDefaults: procedure("Resets the styles, the viewport and the position.", [], (graph) => graph.resetSettings()),
  GetMaxX: routine("The last column.", [], int, ({ surface }) => (surface?.width ?? 1) - 1),
  GetMaxY: routine("The last row.", [], int, ({ surface }) => (surface?.height ?? 1) - 1),
  GetMaxColor: routine("The last colour.", [], word, highestColour),
  GetAspectRatio: procedure("A pixel's shape.", [ref(word)("Xasp"), ref(word)("Yasp")], (graph, { Xasp, Yasp }) => {
    [Xasp.value, Yasp.value] = [aspectOf(graph), ASPECT_UNIT];
  }),
  SetAspectRatio: procedure(
    "Changes the shape of circles.",
    [word("Xasp"), word("Yasp")],
    ({ settings }, { Xasp, Yasp }) => {
      if (Yasp > 0) settings.aspect = Math.round((Xasp * ASPECT_UNIT) / Yasp);
    },
  ),
  SetActivePage: procedure(
    "Chooses the page to draw on.",
    [word("Page")],
    ({ state }, { Page }) => (state.page = Page),
  ),
  SetVisualPage: procedure("Chooses the page to show.", [word("Page")], (graph, { Page }) =>
    graph.onCanvas(() => showPage(graph.session, Page)),
  ),

  ClearDevice: procedure("Clears the page.", [], (graph) => {
    graph.onCanvas((canvas) => canvas.fill(canvas.clip, 0));
    moveTo(graph, 0, 0);
  }),
  ClearViewPort: procedure("Clears the viewport.", [], (graph) => {
    graph.onCanvas((canvas) => canvas.fill(graph.settings.viewport, 0));
    moveTo(graph, 0, 0);
  }),
  SetViewPort: procedure("Moves the origin, and may clip.", [...CORNERS, boolean("Clip")], (graph, values) => {
    const { x1, y1, x2, y2, Clip } = values;
    const [page, viewport] = [boundsOf(graph.surface ?? { width: 0, height: 0 }), area(x1, y1, x2, y2)];
    if (isEmpty(viewport) || !contains(page, x1, y1) || !contains(page, x2, y2)) graph.report(RESULTS.grError);
    else Object.assign(graph.settings, { viewport, clipped: Clip, x: 0, y: 0 });
  }),
  GetViewSettings: procedure(
    "Reads the viewport.",
    [pointer(settingTypes.ViewPortType)("ViewPort")],
    ({ settings: { viewport, clipped } }, { ViewPort }) => {
      const { left, top, right, bottom } = viewport;
      Object.assign(ViewPort, { x1: left, y1: top, x2: right, y2: bottom, Clip: clipped });
    },
  ),
};

export const styleRoutines = {
  SetColor: procedure("Sets the colour of lines and text.", [word("Color")], (graph, { Color }) => {
    graph.settings.colour = Color & highestColour(graph);
  }),
  GetColor: routine("The colour of lines and text.", [], word, ({ settings }) => settings.colour),
  SetWriteMode: procedure("Has lines copied or XORed.", [int("WriteMode")], ({ settings }, { WriteMode }) => {
    settings.operation = WriteMode & 1;
  }),
  SetLineStyle: procedure(
    "Sets the pattern and thickness of lines.",
    [word("LineStyle"), word("Pattern"), word("Thickness")],
    ({ settings }, values) => Object.assign(settings.line, values),
  ),
  GetLineSettings: procedure(
    "Reads the line style.",
    [pointer(settingTypes.LineSettingsType)("LineInfo")],
    ({ settings }, { LineInfo }) => Object.assign(LineInfo, settings.line),
  ),
  SetFillStyle: procedure(
    "Sets the pattern and colour of fills.",
    [word("Pattern"), word("Color")],
    (graph, values) => {
      if (values.Pattern > USER_FILL) graph.report(RESULTS.grError);
      else Object.assign(graph.settings.fill, values);
    },
  ),
  SetFillPattern: procedure(
    "Fills with eight rows of the caller's.",
    [settingTypes.FillPatternType("Pattern"), word("Color")],
    ({ settings }, { Pattern, Color }) =>
      Object.assign(settings, { userFill: [...Pattern], fill: { Pattern: USER_FILL, Color } }),
  ),
  GetFillPattern: procedure(
    "Reads what `SetFillPattern` set.",
    [pointer(settingTypes.FillPatternType)("FillPattern")],
    ({ settings }, { FillPattern }) => settings.userFill.forEach((row, index) => (FillPattern[index] = row)),
  ),
  GetFillSettings: procedure(
    "Reads the fill style.",
    [pointer(settingTypes.FillSettingsType)("FillInfo")],
    ({ settings }, { FillInfo }) => Object.assign(FillInfo, settings.fill),
  ),
};
