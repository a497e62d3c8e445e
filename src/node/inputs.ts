// The files and folders that the options of a launch give it to read.
import { dirname } from "node:path";
import { targetKind } from "./drives/mount.js";
import type { DriveOptions } from "./drives/options.js";
import { realPathOf } from "./host/paths.js";
import type { Input } from "./host/run-files.js";
import type { MenuOptions } from "./menus/options.js";
import type { SavedRunOptions } from "./saved-runs/options.js";

type Options = DriveOptions & MenuOptions & SavedRunOptions & { readonly freedos?: boolean };

export function inputsOf(options: Options): Input[] {
  const { target, drives = {} } = options;
  const isProgram = target !== undefined && targetKind(target) === "program";
  const programs = isProgram ? [target, realPathOf(target)] : [];
  const candidates: (Omit<Input, "path"> & { path: unknown })[] = [
    { path: options.save, role: "the folder of --save", isSaveFolder: true },
    { path: target, role: "the target" },
    ...programs.map((program) => ({ path: dirname(program), role: "the target's folder" })),
    ...Object.entries(drives).map(([letter, path]) => ({ path, role: `drive ${letter[0].toUpperCase()}:` })),
    { path: options.restore, role: "the file of --restore", replacedBy: "--snapshot" },
    { path: options.replay, role: "the file of --replay" },
    { path: options.rat, role: "the file of --rat" },
    { path: options.cmmouse, role: "the file of --cmmouse" },
    { path: options.transferFolder, role: "the folder of --transfer-folder" },
    { path: options.freedos && process.env.REALMODE_FREEDOS, role: "the diskette of REALMODE_FREEDOS" },
  ];
  return candidates.filter((input): input is Input => typeof input.path === "string" && input.path !== "");
}
