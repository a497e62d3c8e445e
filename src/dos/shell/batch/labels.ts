import type { FileInspector } from "../../inspector.js";
import type { TextEncoding } from "../../../base/text-file.js";
import { labelsIn } from "./text.js";

const MOST_FILE_BYTES = 1 << 24;
const MOST_FILES = 64;

interface Index {
  readonly revision: string;
  readonly labels: ReadonlyMap<string, number>;
}

/**
 * MS-DOS reads a batch file from its start at every GOTO (TBATCH2.ASM in 4.0). Here its labels are found once and again
 * whenever it has been rewritten, which gives the same answers. The guest cannot tell when that happens, so nothing
 * need be saved.
 */
export class LabelIndexes {
  /** The one that was used longest ago comes first. */
  private readonly indexes = new Map<string, Index>();

  constructor(private readonly files: FileInspector) {}

  /** For each label's key, the offset of the line after it. Undefined if the file cannot be read. */
  of(path: string, encoding: TextEncoding): ReadonlyMap<string, number> | undefined {
    const { indexes } = this;
    const key = `${encoding} ${path}`;
    const revision = this.files.revisionOf(path);
    const known = indexes.get(key);
    indexes.delete(key);
    if (revision === undefined) return undefined;
    const labels = known?.revision === revision ? known.labels : this.scan(path, encoding);
    if (indexes.size === MOST_FILES) indexes.delete([...indexes.keys()][0]);
    if (labels) indexes.set(key, { revision, labels });
    return labels;
  }

  private scan(path: string, encoding: TextEncoding): ReadonlyMap<string, number> | undefined {
    const bytes = this.files.peek(path, MOST_FILE_BYTES);
    return bytes && labelsIn(bytes, encoding);
  }
}
