import type { ChangedFile, Source } from "../protocol.js";
import { button, closeButton, element, icon, tool } from "./elements.js";
import { FilesPanel, type FileActions } from "./files-panel.js";
import { EMPTY_DRIVE, sourceOfDrop, sourceOfFiles } from "./sources.js";
import { adoptStyles } from "./styles.js";
import { Welcome } from "./welcome.js";

/** What a person can ask for. */
export interface Actions extends FileActions {
  open(source: Source | Promise<Source>): void;
  eject(): void;
  restart(): void;
  setSpeed(speed: number): void;
  setMuted(muted: boolean): void;
  runProgram(path: string): void;
}

/** Chromium alone has the call that hands Esc to a page in full screen. */
interface KeyboardLock {
  readonly keyboard?: { lock?(): Promise<void> };
}

export const USUAL_SPEED = 33;
/** In millions of instructions a second. */
const SPEEDS = new Map([
  [0.33, "XT speed"],
  [1.5, "286 speed"],
  [8, "386 speed"],
  [USUAL_SPEED, "486 speed"],
  [100, "Pentium speed"],
]);
const MOST_CHOICES = 12;

/** The player's elements. */
export class View {
  readonly root: HTMLElement;
  readonly canvas = element("canvas", "screen");
  readonly welcome: Welcome;

  private readonly files: FilesPanel;
  private readonly title = element("span", "title");
  private readonly status = element("span", "status");
  private readonly count = element("span", "count");
  private readonly problem = element("span", "");
  private readonly alert = element(
    "div",
    "alert",
    this.problem,
    closeButton("Dismiss", () => this.dismiss()),
  );
  private readonly choices = element("div", "choices");
  private readonly speed = element("select", "");
  private readonly picker = element("input", "");
  private readonly machineTools: HTMLElement;

  constructor(
    private readonly container: HTMLElement,
    private readonly actions: Actions,
    signal: AbortSignal,
  ) {
    Object.assign(this.canvas, { tabIndex: 0, role: "application", ariaLabel: "The PC's screen. Ctrl+] leaves it." });
    this.alert.role = "alert";
    this.status.role = "status";
    this.welcome = new Welcome(
      () => this.picker.click(),
      () => actions.open(EMPTY_DRIVE),
    );
    this.files = new FilesPanel(actions, () => this.toggleFiles());
    this.machineTools = this.createMachineTools();
    const open = tool("open", "Open", "Open a program, archive or disk image", () => this.picker.click());
    const brand = element("span", "brand", "realmode");
    const bar = element("div", "bar", brand, this.title, this.status, open, this.machineTools);
    const hint = element("div", "hint", "Click the screen to use the keyboard");
    const stage = element(
      "div",
      "stage",
      this.canvas,
      hint,
      this.welcome.root,
      this.choices,
      this.files.root,
      this.alert,
    );
    this.root = element("div", "player", bar, stage, this.picker);
    this.alert.hidden = this.welcome.root.hidden = true;
    this.showMachine(undefined);
    this.connectPicker();
    this.connectDrop(signal);
    this.canvas.addEventListener("focus", () => (this.files.root.hidden = true));
    this.canvas.addEventListener("keydown", ({ key }) => {
      if (key !== "Enter") return;
      // A command has been typed, so neither is of use any more.
      this.choices.hidden = true;
      this.showStatus("");
    });
    adoptStyles(container);
    container.append(this.root);
  }

  /** Undefined stands for no machine. */
  showMachine(
    machine: { name: string; speed: number; isImage: boolean; choices: readonly string[] } | undefined,
  ): void {
    this.title.textContent = machine?.name ?? "";
    this.canvas.hidden = this.machineTools.hidden = !machine;
    this.choices.hidden = !machine?.choices.length;
    if (!machine) {
      this.files.root.hidden = true;
      return this.showChanges([], false);
    }
    this.welcome.root.hidden = true;
    this.files.offersImage = machine.isImage;
    this.showSpeed(machine.speed);
    const choose = (path: string): void => {
      this.choices.hidden = true;
      this.actions.runProgram(path);
      this.focus();
    };
    const programs = machine.choices.slice(0, MOST_CHOICES).map((path) => button("", () => choose(path), path));
    this.choices.replaceChildren(element("span", "", "Which program?"), ...programs);
  }

  showChanges(files: readonly ChangedFile[], any: boolean): void {
    this.count.textContent = files.length > 0 ? String(files.length) : "";
    this.files.show(files, any);
  }

  showStatus(text: string): void {
    this.status.textContent = text;
  }

  showProblem(message: string | undefined): void {
    this.problem.textContent = message ?? "";
    this.alert.hidden = message === undefined;
  }

  focus(): void {
    this.canvas.focus({ preventScroll: true });
  }

  private createMachineTools(): HTMLElement {
    const { actions, canvas, speed } = this;
    const files = tool("files", "Files", "Download the files that the program has changed", () => this.toggleFiles());
    files.append(this.count);
    const sound = tool("sound", "Mute", "Turn the sound off or on", () => {
      const muted = sound.ariaPressed !== "true";
      sound.ariaPressed = String(muted);
      sound.firstChild?.replaceWith(icon(muted ? "muted" : "sound"));
      actions.setMuted(muted);
      this.focus();
    });
    sound.ariaPressed = "false";
    Object.assign(speed, { ariaLabel: "Speed", title: "Restart at another speed" });
    speed.addEventListener("change", () => actions.setSpeed(Number(speed.value)));
    return element(
      "div",
      "tools",
      tool("eject", "Eject", "Stop, and choose something else", actions.eject),
      tool("restart", "Restart", "Start the program again; saved files stay", actions.restart),
      speed,
      files,
      tool("mouse", "Capture mouse", "For games that steer by the mouse. Esc lets it go.", () =>
        this.attempt("capture the mouse", () => canvas.requestPointerLock()),
      ),
      sound,
      tool("fullScreen", "Full screen", "Fill the screen. Hold Esc to leave.", () =>
        this.attempt("fill the screen", async () => {
          await canvas.parentElement?.requestFullscreen();
          await (navigator as KeyboardLock).keyboard?.lock?.().catch(() => {});
        }),
      ),
    );
  }

  private attempt(what: string, action: () => Promise<void>): void {
    this.focus();
    (async () => action())().catch(() => this.showProblem(`the browser refused to ${what}`));
  }

  private showSpeed(current: number): void {
    const speeds = new Map([...SPEEDS, [current, SPEEDS.get(current) ?? `${current} MIPS`]]);
    this.speed.replaceChildren(...Array.from(speeds, ([speed, name]) => new Option(name, String(speed))));
    this.speed.value = String(current);
  }

  private toggleFiles(): void {
    const { root } = this.files;
    root.hidden = !root.hidden;
    if (root.hidden) this.focus();
  }

  private dismiss(): void {
    this.showProblem(undefined);
    this.focus();
  }

  private connectPicker(): void {
    const { picker } = this;
    Object.assign(picker, { type: "file", multiple: true, hidden: true });
    picker.addEventListener("change", () => {
      if (picker.files?.length) this.actions.open(sourceOfFiles([...picker.files]));
      picker.value = "";
    });
  }

  private connectDrop(signal: AbortSignal): void {
    const onDrag = (event: DragEvent): void => {
      const { dataTransfer, type } = event;
      if (!dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      this.root.classList.toggle("realmode-dropping", type === "dragover");
      if (type === "drop" && dataTransfer.files.length > 0) this.actions.open(sourceOfDrop(dataTransfer));
    };
    for (const type of ["dragover", "dragleave", "drop"] as const)
      this.container.addEventListener(type, onDrag, { signal });
  }
}
