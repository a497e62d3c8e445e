// The file in a --save folder that holds what plain files cannot say.
import { join } from "node:path";
import { RealmodeError } from "../../../base/errors.js";
import { openStored, storedFormat, versionOf } from "../../../base/stored/format.js";
import * as shape from "../../../base/stored/shape.js";
import { MEGABYTE } from "../../../drives/limits.js";
import { Draft } from "../../host/draft.js";
import { refused } from "../../host/errors.js";
import { entryAt, stampOf } from "../../host/paths.js";
import { readWhole } from "../../host/reading.js";

export const MANIFEST_NAME = ".realmode-save.json";
const LARGEST_MANIFEST = 64 * MEGABYTE;

/** Paths are DOS paths without a drive. */
const manifest = shape.record({
  /** Of the archive or image. A directory comes after its contents. */
  removed: shape.list(shape.text),
  /** The bits in which an entry differs from what the host shows: an archive file, read-only if it cannot be written. */
  attributes: shape.dictionary(shape.byte),
  /** The DOS times that are no time on the host, such as 30 February or the hour that summer time skips. */
  times: shape.optional(shape.dictionary(shape.dword)),
});

export type Manifest = shape.Stored<typeof manifest>;

/** The file is JSON, with `version` beside these fields. */
export const SAVE_MANIFEST = storedFormat(manifest);

export function readManifest(folder: string): Manifest {
  const path = join(folder, MANIFEST_NAME);
  const stats = entryAt(path);
  if (!stats) return { removed: [], attributes: {} };
  if (!stats.isFile()) throw refused(`${MANIFEST_NAME} is not a plain file`);
  // The decoder drops the byte order mark that an editor may have added.
  const text = new TextDecoder().decode(readWhole(path, LARGEST_MANIFEST));
  try {
    const { version, removed, attributes, times } = JSON.parse(text) as Manifest & { version: number };
    return openStored(SAVE_MANIFEST, { removed, attributes, times }, version, path);
  } catch (error) {
    if (error instanceof RealmodeError) throw new RealmodeError(`${path} is from a newer realmode; upgrade`);
    throw new RealmodeError(`${path} is damaged; delete it, which brings back the files that the guest deleted`);
  }
}

/** Alters the manifest as it is now, so that what another run has put there stays. */
export function updateManifest(folder: string, update: (old: Manifest) => Manifest): void {
  const path = join(folder, MANIFEST_NAME);
  const textOf = (fields: Manifest): string => `${JSON.stringify({ version: versionOf(SAVE_MANIFEST), ...fields })}\n`;
  for (;;) {
    const stamp = stampOf(path);
    const old = readManifest(folder);
    const text = textOf(update(old));
    if (text === textOf(old)) return;
    const draft = Draft.of(text, path, entryAt(path));
    try {
      return draft.place(path, () => stampOf(path) === stamp);
    } catch (error) {
      draft.discard();
      if (stampOf(path) === stamp) throw error;
    }
  }
}
