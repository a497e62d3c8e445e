import { mediumOf } from "../../loader/medium.js";
import type { InputEvent, TimedInputEvent } from "../../pc/io/input.js";
import type { Pc } from "../../pc/pc.js";
import { blaming, unpack } from "../container.js";
import { rebuildPc, type Restoration } from "../restore.js";
import { ReplayedFolder } from "./folders.js";
import { fingerprintOf, type SavedRecording } from "./saved-recording.js";

type Check = (value: unknown) => boolean;

const number: Check = Number.isFinite;
const flag: Check = (value) => typeof value === "boolean";
const text: Check = (value) => typeof value === "string";
const bytes: Check = (value) => value instanceof Uint8Array;
const below =
  (limit: number): Check =>
  (value) =>
    Number.isInteger(value) && Number(value) >= 0 && Number(value) < limit;
const fields =
  (checks: Record<string, Check>): Check =>
  (value) =>
    Object.entries(checks).every(([name, check]) => check((value as Record<string, unknown>)[name]));

const point = fields({ x: number, y: number });
const stick = fields({ x: number, y: number, button1: flag, button2: flag });

const EVENTS: Readonly<Record<InputEvent["type"], Check>> = {
  key: fields({ key: below(0x10000), down: flag }),
  "mouse-cell": point,
  "mouse-pixel": point,
  "mouse-mickeys": point,
  "mouse-button": fields({ button: below(3), down: flag }),
  joystick: fields({ index: below(2), position: (position) => position === null || stick(position) }),
  serial: fields({ bytes }),
  stdin: fields({ bytes }),
  "stdin-end": fields({}),
  "stdin-resume": fields({}),
  "stdin-open": fields({ redirected: flag, keepBytes: flag }),
  command: fields({ line: text }),
  program: fields({ path: text, tail: text }),
  prompt: fields({}),
  file: fields({ path: text, bytes }),
};

function checkInputs({ inputs, end }: SavedRecording): void {
  inputs.forEach((event, index) => {
    const nextTick = inputs[index + 1]?.tick ?? end.tick;
    const isSound = Object.hasOwn(EVENTS, event.type) && EVENTS[event.type](event) && number(event.tick);
    if (!isSound || !(event.tick <= nextTick)) throw new Error(`input ${index + 1} makes no sense`);
  });
  if (!Number.isSafeInteger(end.tick)) throw new Error("it has no end");
}

/** Its timer is the machine's last, so it acts after every device, just as the host did between two steps. */
function play(pc: Pc, { inputs, end }: SavedRecording): void {
  const { board, input } = pc;
  let next = 0;
  const act = (): void => {
    for (; next < inputs.length && inputs[next].tick <= board.clock.now; next++) {
      const event: Partial<Record<keyof TimedInputEvent, unknown>> = { ...inputs[next] };
      delete event.tick;
      input.deliver(event as InputEvent);
    }
    if (board.clock.now < end.tick) return timer.at(inputs[next]?.tick ?? end.tick);
    const { memory, picture } = fingerprintOf(pc);
    input.replayWasExact = board.clock.now === end.tick && memory === end.memory && picture === end.picture;
    input.replaying = false;
    board.stop();
  };
  const timer = board.clock.createTimer("replay", act);
  input.replaying = true;
  act();
}

/** Gives a machine at the start of a recording, which sends it the inputs as it runs. */
export async function replayPc(file: Uint8Array, restoration: Omit<Restoration, "media">): Promise<Pc> {
  const { name } = restoration;
  const recording = (await unpack("recording", file, name, restoration.inflate)) as SavedRecording;
  const standIns = await blaming(name, () => {
    checkInputs(recording);
    return Object.entries(recording.start.drives).flatMap(([letter, saved]) => {
      if (saved.kind !== "folder") return [];
      return [[letter, mediumOf("folder", saved.name, new ReplayedFolder(recording.folders[letter], saved.notes))]];
    });
  });
  const pc = await rebuildPc(recording.start, { ...restoration, media: { drives: {} } }, Object.fromEntries(standIns));
  await blaming(name, () => play(pc, recording));
  return pc;
}
