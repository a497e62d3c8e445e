// The content of a recording: a snapshot, and all that the host supplied from then on.
import { storedFormat } from "../../base/stored/format.js";
import * as shape from "../../base/stored/shape.js";
import { VideoWindow } from "../../bus/memory.js";
import { crc32 } from "../../loader/archives/crc.js";
import type { Pc } from "../../pc/pc.js";
import type { FileFormat } from "../container.js";
import { joystickPosition } from "../parts/devices.js";
import { entryFields } from "../parts/media.js";
import { anyDword, moment, readOnlyList } from "../parts/units.js";

const { boolean, bytes, count, nullable, oneOf, record, text } = shape;

const tick = moment;

const input = shape.either(
  record({ tick, type: oneOf("key"), key: shape.word, down: boolean }),
  record({ tick, type: oneOf("mouse-cell", "mouse-pixel", "mouse-mickeys"), x: shape.number(), y: shape.number() }),
  record({ tick, type: oneOf("mouse-button"), button: shape.integer(0, 2), down: boolean }),
  record({ tick, type: oneOf("joystick"), index: oneOf(0, 1), position: nullable(joystickPosition) }),
  record({ tick, type: oneOf("serial", "stdin"), bytes: bytes() }),
  record({ tick, type: oneOf("stdin-end", "stdin-resume") }),
  record({ tick, type: oneOf("stdin-open"), redirected: boolean, keepBytes: boolean }),
  record({ tick, type: oneOf("command"), line: text }),
  record({ tick, type: oneOf("program"), path: text, tail: text }),
  record({ tick, type: oneOf("prompt") }),
  record({ tick, type: oneOf("file"), path: text, bytes: bytes() }),
);

/** Its bytes are null if the guest saw only its name. */
const seenFields = { ...entryFields, size: count, bytes: nullable(bytes()) };
const seenEntry = record(seenFields);

export type SeenEntry = shape.Stored<typeof seenEntry>;

const refusedCall = oneOf(
  ...(["list", "open", "create", "remove", "rename", "makeDirectory", "removeDirectory", "setAttributes"] as const),
);

export type RefusedCall = shape.Stored<typeof refusedCall>;

/** What the host did to a folder or answered about it, at the tick when that was seen. */
const folderEvent = shape.either(
  record({ tick, type: oneOf("placed"), ...seenFields }),
  record({ tick, type: oneOf("removed"), path: entryFields.path }),
  record({ tick, type: oneOf("stamped"), ...entryFields }),
  record({ tick, type: oneOf("identified"), path: readOnlyList(text), identity: text }),
  record({ tick, type: oneOf("refused"), path: readOnlyList(text), call: refusedCall, fault: shape.byte }),
);

export type FolderEvent = shape.Stored<typeof folderEvent>;

const savedRecording = shape.where(
  record({
    start: shape.checkedBy("the snapshot's format"),
    startVersion: count,
    inputs: shape.list(input),
    /** What the guest first saw of each host folder, by letter. */
    folders: shape.dictionary(readOnlyList(seenEntry)),
    folderEvents: shape.dictionary(readOnlyList(folderEvent)),
    end: record({ tick, memory: anyDword, picture: anyDword }),
  }),
  "its inputs are in the order of their ticks",
  ({ inputs, end }) => inputs.every((event, index) => event.tick <= (inputs[index + 1] ?? end).tick),
);

export type SavedRecording = shape.Stored<typeof savedRecording>;

function fromVersion1(old: object): object {
  return { ...old, startVersion: 1, folderEvents: {} };
}

export const RECORDING: FileFormat<SavedRecording> = {
  kind: "recording",
  ...storedFormat(savedRecording, fromVersion1),
};

/** Checksums by which a replay tells whether it came out the same. */
export interface Fingerprint {
  readonly memory: number;
  readonly picture: number;
}

export function fingerprintOf({ board, video }: Pc): Fingerprint {
  return { memory: crc32(board.memory.ram.subarray(0, VideoWindow.Start)), picture: crc32(video.render().pixels) };
}
