import { Canvas } from "realmode/engines";
import { declarations, shape, type Devices, type PixelSurface, type Session, type Stored } from "realmode/host-calls";
import { cardHas, enterMode, MODES, pageSurface, type Mode } from "./drivers.js";
import { Painter } from "./painter.js";
import { defaultSettings, settingsShape, type Settings } from "./settings.js";

export const RESULTS = {
  grOk: 0,
  grNoInitGraph: -1,
  grNotDetected: -2,
  grFileNotFound: -3,
  grInvalidDriver: -4,
  grNoLoadMem: -5,
  grNoScanMem: -6,
  grNoFloodMem: -7,
  grFontNotFound: -8,
  grNoFontMem: -9,
  grInvalidMode: -10,
  grError: -11,
  grIOerror: -12,
  grInvalidFont: -13,
  grInvalidFontNum: -14,
  grInvalidVersion: -18,
} as const;

export const graphStateShape = shape.record({
  /** 0 until graphics have been started. */
  driver: shape.signedWord,
  mode: shape.signedWord,
  /** The BIOS mode to go back to. */
  textMode: shape.word,
  page: shape.word,
  result: shape.signedWord,
  settings: settingsShape,
});
export type GraphState = Stored<typeof graphStateShape>;

export function graphState(): GraphState {
  return { driver: 0, mode: 0, textMode: 3, page: 0, result: RESULTS.grOk, settings: defaultSettings() };
}

export class Graph {
  constructor(
    readonly session: Devices & Pick<Session, "fail">,
    readonly state: GraphState,
  ) {}

  get settings(): Settings {
    return this.state.settings;
  }

  get mode(): Mode | undefined {
    return MODES[this.state.driver]?.[this.state.mode];
  }

  /** The page that is drawn on; absent unless this unit's graphics are showing. */
  get surface(): PixelSurface | undefined {
    const { mode } = this;
    return mode && pageSurface(this.session, mode, this.state.page);
  }

  /** Leaves a code for `GraphResult`. */
  report(result: number): false {
    this.state.result = result;
    return false;
  }

  /** Tells whether it worked. */
  start(driver: number, mode: number): boolean {
    const { state, session } = this;
    const modes = MODES[driver];
    if (!modes) return this.report(driver === 0 ? RESULTS.grNoInitGraph : RESULTS.grInvalidDriver);
    if (!cardHas(session, driver)) return this.report(RESULTS.grNotDetected);
    if (!(mode in modes)) return this.report(RESULTS.grInvalidMode);
    if (session.video.mode.model === "text") state.textMode = session.video.mode.number;
    session.mouse.withCursorLifted(() => enterMode(session, modes[mode]));
    Object.assign(state, { driver, mode, page: 0, result: RESULTS.grOk });
    this.resetSettings();
    return true;
  }

  resetSettings(): void {
    const { surface } = this;
    this.state.settings = defaultSettings(surface?.width, surface?.height, surface?.colours);
  }

  showText(): void {
    if (this.state.driver !== 0) this.session.video.setMode(this.state.textMode);
  }

  close(): void {
    this.showText();
    Object.assign(this.state, graphState());
  }

  /** Works on the whole page, with the mouse pointer out of the way. */
  onCanvas<Result>(work: (canvas: Canvas) => Result): Result | undefined {
    const { surface, session } = this;
    if (surface) {
      return session.mouse.withCursorLifted(() => work(new Canvas(surface, { onWork: (n) => session.charge(n) })));
    }
    this.report(RESULTS.grNoInitGraph);
    return session.fail("graphics have not been started", undefined);
  }

  paint<Result>(work: (painter: Painter) => Result): Result | undefined {
    return this.onCanvas((canvas) => work(new Painter(canvas, this.settings)));
  }
}

export const { routine, procedure } = declarations<Graph>();
