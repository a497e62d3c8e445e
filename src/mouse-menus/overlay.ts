import { cp437Glyph } from "../base/cp437.js";
import type { Pc } from "../pc/pc.js";
import type { TextScreen } from "../ts-bindings/engines/text-screen.js";
import type { CoveredCell, MenusState } from "./stored/format.js";

/**
 * Pop-ups over a program that knows nothing of them and runs on. Unlike a window stack, it puts a cell back only if
 * the program has not written there in the meantime.
 */
export class Overlay {
  private checkedRevision = NaN;

  constructor(
    private readonly pc: Pc,
    private readonly screen: TextScreen,
    private readonly state: Pick<MenusState, "covered">,
  ) {}

  /** Pop-ups would destroy a picture, so they show in text modes only. */
  get usable(): boolean {
    return this.pc.screen.mode.kind === "text";
  }

  /** Whether the program has drawn over a pop-up since this was last asked. */
  get damaged(): boolean {
    const { covered } = this.state;
    if (covered.length === 0 || this.pc.video.revision() === this.checkedRevision) return false;
    const damaged = this.intact().length < covered.length;
    this.checkedRevision = this.pc.video.revision();
    return damaged;
  }

  /** Takes everything off the screen. */
  lift(): void {
    const intact = this.usable ? this.intact() : [];
    for (const [column, row, under] of intact) this.screen.put(column, row, under, under >> 8);
    this.state.covered = [];
  }

  /** Lets `paint` draw afresh, after `lift`. Returns the number of cells that it changed. */
  draw(paint: () => void): number {
    const { screen, state } = this;
    if (!this.usable) return 0;
    const { width, cells: before } = screen.save(screen.whole);
    paint();
    screen.save(screen.whole).cells.forEach((drawn, at) => {
      if (drawn !== before[at]) state.covered.push([at % width, Math.floor(at / width), before[at], drawn]);
    });
    return state.covered.length;
  }

  /** The program's own rows, at full width, as if nothing covered them. */
  linesBeneath(): string[] {
    const { mouse, screen } = this.pc;
    // In a picture, the mouse cursor spoils the letters beneath it.
    if (!this.usable) return mouse.withCursorLifted(() => screen.lines());
    const lines = screen.lines();
    for (const [column, row, under] of this.intact()) {
      const glyph = cp437Glyph(under & 0xff).replace("\u00a0", " ");
      if (row < lines.length) lines[row] = lines[row].slice(0, column) + glyph + lines[row].slice(column + 1);
    }
    return lines;
  }

  private intact(): CoveredCell[] {
    return this.state.covered.filter(([column, row, , drawn]) => this.screen.read(column, row) === drawn);
  }
}
