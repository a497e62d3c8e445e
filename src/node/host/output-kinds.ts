// Whether a file inside a drive is what an option wrote in an earlier run, or one of the guest's.
import { basename } from "node:path";
import { byteString } from "../../base/binary.js";
import { isShortName } from "../../drives/names.js";
import { readStart } from "./reading.js";

export type Likeness = "earlier output" | "other" | "unknown";

interface OldFile {
  readonly name: string;
  readonly start: string;
  /** Whether --save may have written it. */
  readonly isSaved: boolean;
}

const TELLING_BYTES = 1024;
const PROGRAM_OR_MEDIUM = /\.(com|exe|bat|sys|ovl|zip|arj|lha|lzh|img|ima|dsk|vfd|flp|hdd)$|^\.realmode-/i;
const NAMED_AS_OUTPUT =
  /\.(log|out|prn)$|^(out|output|log|screen|serial|com1|print|printed|printer|lpt1?)(\.txt|\.bin)?$/i;

function signed(extension: RegExp, signature: RegExp): (file: OldFile) => Likeness {
  return ({ name, start }) => (extension.test(name) || signature.test(start) ? "earlier output" : "other");
}

/** What has no signature can be told only by its name. */
function unsigned({ name, isSaved }: OldFile): Likeness {
  if (NAMED_AS_OUTPUT.test(name)) return "earlier output";
  return isSaved || PROGRAM_OR_MEDIUM.test(name) ? "other" : "unknown";
}

const RECOGNISERS = {
  "--screenshot": signed(/\.png$/i, /^\x89PNG/),
  "--gif": signed(/\.gif$/i, /^GIF8/),
  "--audio": signed(/\.wav$/i, /^RIFF.{4}WAVE/s),
  "--snapshot": signed(/\.snap(shot)?$/i, /^realmode snapshot /),
  "--record": signed(/\.rec(ording)?$/i, /^realmode recording /),
  // Our lines end in LF alone, and those of DOS do not.
  "--screen-text": (file) => (/[\0\r]/.test(file.start) ? "other" : unsigned(file)),
  "--serial": unsigned,
  "--printer": unsigned,
} satisfies Record<string, (file: OldFile) => Likeness>;

export type OutputOption = keyof typeof RECOGNISERS;

/** In a save folder the guest's files have upper-case names, and the user's own do not. */
export function likenessOf(realPath: string, option: OutputOption, isInSaveFolder = false): Likeness {
  const [name, start] = [basename(realPath), byteString(readStart(realPath, TELLING_BYTES))];
  if (start === "") return "earlier output";
  return RECOGNISERS[option]({ name, start, isSaved: isInSaveFolder && isShortName(name) });
}
