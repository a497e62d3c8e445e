import { RealmodeError } from "../../base/errors.js";
import { type ForeignEntry, NO_BYTES, shortenTree, type StoredEntry } from "../../drives/files.js";
import { checkSize, MAX_ARCHIVE_BYTES, MAX_DEPTH, MAX_UNPACKED_BYTES } from "../../drives/limits.js";
import { pathNames } from "../../drives/names.js";
import { isDirectory } from "../../drives/tree-drive.js";
import { archiveFormat, type ArchiveFormat } from "../identify.js";
import { isFinderLitter } from "../mac-files.js";
import { readArj } from "./arj.js";
import { readLha } from "./lha.js";
import { type Archive, ArchiveFault, damaged } from "./member.js";
import { readZip } from "./zip.js";

const READERS: Readonly<Record<ArchiveFormat, (bytes: Uint8Array) => Archive>> = {
  zip: readZip,
  arj: readArj,
  lha: readLha,
};

async function unpackChecked(archive: Archive): Promise<ForeignEntry[]> {
  const contents = await archive.unpack();
  return archive.members.flatMap((member, index) => {
    const { path, attributes, modified, size, crc } = member;
    if (!member.isFileOrDirectory || isFinderLitter(path, contents[index] ?? NO_BYTES)) return [];
    if (isDirectory(member)) return { path, attributes, modified, bytes: NO_BYTES };
    const bytes = contents[index];
    if (bytes.length !== size || archive.checksum(bytes) !== crc) throw damaged(`${path} fails its CRC check`);
    return { path, attributes, modified, bytes };
  });
}

/** If one folder holds everything, its contents take its place. */
function unwrap(entries: StoredEntry[]): StoredEntry[] {
  const top = entries.filter(({ path }) => path.length === 1);
  if (top.length !== 1 || !isDirectory(top[0])) return entries;
  return entries.slice(1).map((entry) => ({ ...entry, path: entry.path.slice(1) }));
}

/** The checked contents of a ZIP, ARJ or LHA archive, under 8.3 names. */
export async function unpackArchive(bytes: Uint8Array, name: string): Promise<StoredEntry[]> {
  checkSize(`${name} is an archive of`, bytes.length, MAX_ARCHIVE_BYTES);
  try {
    const archive = READERS[archiveFormat(bytes, name) ?? "zip"](bytes);
    const total = archive.members.reduce((sum, { size }) => sum + size, 0);
    checkSize(`${name} would unpack to`, total, MAX_UNPACKED_BYTES);
    if (archive.members.some(({ path }) => pathNames(path).length > MAX_DEPTH)) {
      throw new ArchiveFault(`nests folders deeper than the limit of ${MAX_DEPTH}`);
    }
    return unwrap(shortenTree(await unpackChecked(archive)));
  } catch (error) {
    if (!(error instanceof ArchiveFault)) throw error;
    // The message may quote a name from the archive, which must not reach a terminal as control codes.
    throw new RealmodeError(`${name} ${error.message.replace(/\p{Cc}/gu, "?")}`);
  }
}
