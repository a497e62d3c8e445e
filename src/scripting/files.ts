import { decodeCp437, encodeCp437 } from "../base/cp437.js";
import { RealmodeError } from "../base/errors.js";
import { DriveError, type Drive, type DrivePath } from "../drives/drive.js";
import { readFile, walk, writeFile } from "../drives/files.js";
import { toDrivePath } from "../drives/names.js";
import { packTimestamp, type CalendarTime } from "../drives/timestamp.js";
import { isDirectory } from "../drives/tree-drive.js";
import type { Pc } from "../pc/pc.js";

/** The files on a machine's drives. Paths take either slash and any case, and start at the root of C: by default. */
export interface Files {
  exists(path: string): boolean;
  read(path: string): Uint8Array;
  /** Decodes code page 437, and leaves line ends as they are. */
  readText(path: string): string;
  /** Creates or replaces a file, and the directories that lead to it. Text is stored in code page 437. */
  write(path: string, content: Uint8Array | string): void;
  /** Every file below a directory, as paths from it such as "SRC/MAIN.C". */
  list(directory?: string): string[];
}

function calendarTime(utc: number): CalendarTime {
  const [year, month, day, hour, minute, second] = new Date(utc).toISOString().split(/\D/).map(Number);
  return { year, month, day, hour, minute, second };
}

export class DriveFiles implements Files {
  constructor(private readonly pc: Pc) {
    pc.input.on("file", ({ path, bytes }) => this.store(path, bytes));
  }

  exists(path: string): boolean {
    return this.on(path, (drive, names) => drive.stat(names) !== undefined);
  }

  read(path: string): Uint8Array {
    return this.on(path, readFile);
  }

  readText(path: string): string {
    return decodeCp437(this.read(path));
  }

  write(path: string, content: Uint8Array | string): void {
    const bytes = typeof content === "string" ? encodeCp437(content) : content;
    this.store(path, bytes);
    this.pc.input.announce({ type: "file", path, bytes });
  }

  list(directory = ""): string[] {
    return this.on(directory, (drive, names) =>
      [...walk(drive, names)]
        .filter(([, entry]) => !isDirectory(entry))
        .map(([path]) => path.slice(names.length).join("/")),
    );
  }

  private store(path: string, bytes: Uint8Array): void {
    const modified = packTimestamp(calendarTime(this.pc.chipset.rtc.time));
    this.on(path, (drive, names) => writeFile(drive, names, bytes, modified));
  }

  private on<Result>(path: string, action: (drive: Drive, names: DrivePath) => Result): Result {
    const [, letter = "C", rest = ""] = /^(?:([a-z]):)?(.*)$/is.exec(path) ?? [];
    const drive = this.pc.system.drive(letter.toUpperCase());
    if (!drive) throw new RealmodeError(`${path}: there is no drive ${letter.toUpperCase()}:`);
    try {
      return action(drive, toDrivePath(rest));
    } catch (error) {
      throw error instanceof DriveError ? new RealmodeError(`${path}: ${error.message}`) : error;
    }
  }
}
