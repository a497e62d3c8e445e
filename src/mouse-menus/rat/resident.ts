import { clamp } from "../../base/numbers.js";
import { Key } from "../../devices/keyboard/layout.js";
import type { Pc } from "../../pc/pc.js";
import type { Point } from "../../ts-bindings/engines/pointer.js";
import type { TextScreen } from "../../ts-bindings/engines/text-screen.js";
import { engineOf, type Engine, type Resident } from "../engine.js";
import { showsAt } from "../matching.js";
import { MICKEYS_PER_CELL, stepsOf, type Direction } from "../motion.js";
import type { Button } from "../stored/common.js";
import type { Action, Block, Condition, Menu, Program, RatState } from "../stored/rat.js";
import { asMenuText, JOINER, type RatEvent } from "./language.js";
import { stepFrom, wordsOf, type Word } from "./selection.js";

export const SNOW_VARIABLE = "SNOW";
const COLOUR = { menu: 0x1f, highlight: 0x4e };
const MONOCHROME = { menu: 0x70, highlight: 0x0f };
const MONOCHROME_MODE = 7;
/** Without snow, a CGA takes one cell in each horizontal retrace. */
const SECONDS_PER_SCAN_LINE = 1 / 15_700;

export class Rat implements Resident {
  constructor(
    private readonly engine: Engine,
    readonly state: RatState,
  ) {}

  onKeyChange(key: number, down: boolean): void {
    const { state } = this;
    if (key === Key.Alt || key === Key.RightAlt) state.held.alt = down;
    else if (key === Key.RightShift) state.held.rightShift = down;
    if (state.held.alt && state.held.rightShift) this.changing(() => (state.locating ??= this.engine.pointerCell));
  }

  onMove(moved: Point, to: Point): void {
    const { state } = this;
    this.changing(() => {
      if (state.locating) state.locating = to;
      else for (const step of stepsOf(state.travel, moved, state.speed)) this.move(step);
    });
  }

  onButton(button: Button, down: boolean): boolean {
    const { state } = this;
    const isOwn = this.hasUseFor(button);
    this.changing(() => {
      if (state.locating) {
        state.skipRelease = button === "left" && down;
        if (state.skipRelease) state.locating = null;
      } else if (button === "left" && state.skipRelease) {
        state.skipRelease = false;
      } else if (button !== "middle") {
        this.raise(`${button}_button_${down ? "pressed" : "released"}`);
      }
    });
    return isOwn;
  }

  paint(screen: TextScreen): void {
    const { shown, locating } = this.state;
    const colours = screen.bios.mode.number === MONOCHROME_MODE ? MONOCHROME : COLOUR;
    for (const number of shown) {
      const { x, y, rows } = this.menu(number);
      const left = clamp(screen.columns - (rows[0]?.length ?? 0), 0, x);
      const top = clamp(screen.rows - rows.length, 0, y);
      rows.forEach((row, index) => screen.write(left, top + index, row, colours.menu));
      const word = this.highlighted(number);
      if (word) screen.write(left + word.x, top + word.y, word.text, colours.highlight);
    }
    if (!locating) return;
    screen.paint({ left: locating.x, top: locating.y, right: locating.x, bottom: locating.y }, colours.highlight);
    screen.write(0, 0, `X=${locating.x} Y=${locating.y} `, colours.menu);
  }

  start(): void {
    this.changing(() => this.state.program.setup.forEach((action) => this.perform(action)));
    this.engine.carryOn();
  }

  /** Repaints if the change shows. */
  private changing(change: () => void): void {
    const { state, engine } = this;
    const looks = (): string => JSON.stringify([state.shown, [...state.selected], state.locating]);
    const before = looks();
    change();
    if (looks() === before) return;
    const cells = engine.repaint();
    const { clock } = engine.pc.board;
    if (state.avoidSnow) clock.charge(clock.ticksIn(cells * SECONDS_PER_SCAN_LINE));
  }

  private menu(number: number): Menu {
    return this.state.program.menus.get(number) as Menu;
  }

  private highlighted(number: number): Word | undefined {
    return number === 0 ? undefined : wordsOf(this.menu(number))[this.state.selected.get(number) ?? 0];
  }

  private move(direction: Direction): void {
    const { selected, variables } = this.state;
    const { menu } = variables;
    if (menu !== 0) selected.set(menu, stepFrom(wordsOf(this.menu(menu)), selected.get(menu) ?? 0, direction));
    this.followHighlight();
    this.raise(`${direction}_cursor`);
  }

  /** X and Y keep their values when the last menu goes. */
  private followHighlight(): void {
    const { variables, shown } = this.state;
    variables.menu = shown.at(-1) ?? 0;
    const { x, y } = this.highlighted(variables.menu) ?? variables;
    Object.assign(variables, { x, y });
  }

  private hasUseFor(button: Button): boolean {
    const { locating, shown, program } = this.state;
    if (locating || shown.length > 0) return true;
    return program.blocks.some((block) => block.event.startsWith(`${button}_button`) && this.applies(block));
  }

  private applies({ conditions }: Block): boolean {
    return conditions.every((condition) => this.holds(condition));
  }

  private raise(event: RatEvent): void {
    for (const block of this.state.program.blocks) {
      if (block.event !== event || !this.applies(block)) continue;
      for (const action of block.actions) this.perform(action);
    }
  }

  private holds(condition: Condition): boolean {
    const { engine } = this;
    const { variables } = this.state;
    switch (condition.kind) {
      case "equals":
        return variables[condition.variable] === condition.value;
      case "text":
        return showsAt(engine.pc.screen.lines(), condition, condition.text);
      case "background":
        return ((engine.screen.read(condition.x, condition.y) >> 12) & 7) === condition.colour;
      case "highlighted": {
        const word = this.highlighted(variables.menu);
        if (!word) return showsAt(engine.pc.screen.lines(), engine.cursorCell, condition.text);
        const spaced = (text: string): string => text.replaceAll(JOINER, " ");
        return spaced(this.menu(variables.menu).rows[word.y]).startsWith(spaced(asMenuText(condition.text)), word.x);
      }
    }
  }

  private perform(action: Action): void {
    const { state } = this;
    if (action.kind === "type") {
      this.engine.keys.type(action.keys);
    } else if (action.kind === "state") {
      state.variables.state = action.value;
    } else if (action.kind === "speed") {
      state.speed = { x: action.x, y: action.y };
    } else {
      state.shown = state.shown.filter((number) => action.menu !== "all" && number !== action.menu);
      if (action.kind === "show") state.shown.push(action.menu);
      this.followHighlight();
    }
  }
}

export function revive(engine: Engine, state: RatState): Rat {
  return new Rat(engine, state);
}

/** Makes a program resident, in place of any other. `snow` is the value of SNOW. */
export function loadRat(pc: Pc, program: Program, snow = ""): void {
  const engine = engineOf(pc);
  const rat = revive(engine, {
    program,
    variables: { menu: 0, state: 1, x: 0, y: 0 },
    shown: [],
    selected: new Map(),
    speed: MICKEYS_PER_CELL,
    travel: { x: 0, y: 0 },
    held: { alt: false, rightShift: false },
    locating: null,
    skipRelease: false,
    avoidSnow: snow.trim().toUpperCase() === "OFF",
  });
  engine.load("rat", rat).start();
}
