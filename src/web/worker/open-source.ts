import { messageOf, RealmodeError } from "../../base/errors.js";
import { hex } from "../../base/numbers.js";
import { Attribute } from "../../drives/drive.js";
import { shortenTree, type ForeignEntry } from "../../drives/files.js";
import { checkSize, MAX_ARCHIVE_BYTES, MAX_ENTRIES, MAX_IMAGE_BYTES } from "../../drives/limits.js";
import { OverlayDrive } from "../../drives/overlay-drive.js";
import { timestampFromDate } from "../../drives/timestamp.js";
import { crc32 } from "../../loader/archives/crc.js";
import { identify, IDENTIFYING_BYTES, type FileKind } from "../../loader/identify.js";
import { mediumOf, openMedium } from "../../loader/medium.js";
import type { Target } from "../../pc/plan.js";
import type { NamedFile, Source } from "../protocol.js";

export interface Opened {
  /** Changes are stored under this, so it is part of the stored format. */
  readonly id: string;
  readonly target: Target;
}

async function bytesOf(blob: Blob, name: string): Promise<Uint8Array> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (error) {
    throw new RealmodeError(`cannot read ${name} (${messageOf(error)}); open it again`);
  }
}

async function download(url: string, name: string): Promise<File> {
  try {
    const response = await fetch(url);
    if (!response.ok) {
      const isPlain = response.headers.get("Content-Type")?.startsWith("text/plain");
      throw new Error(`${response.status} ${isPlain ? (await response.text()).trim() : response.statusText}`.trim());
    }
    checkSize("it has", Number(response.headers.get("Content-Length")), MAX_IMAGE_BYTES);
    return new File([await response.blob()], name);
  } catch (error) {
    throw new RealmodeError(`cannot fetch ${name}: ${messageOf(error)}`);
  }
}

function entryOf({ path, file }: NamedFile, bytes: Uint8Array): ForeignEntry {
  return { path, bytes, attributes: Attribute.Archive, modified: timestampFromDate(new Date(file.lastModified)) };
}

function checksumOf(contents: readonly Uint8Array[]): string {
  return hex(
    contents.reduce((sum, bytes) => (sum + crc32(bytes)) >>> 0, 0),
    8,
  );
}

async function openFile(file: File, name: string): Promise<{ kind: FileKind; checksum: string; target: Target }> {
  const kind = identify(await bytesOf(file.slice(0, IDENTIFYING_BYTES), name), name, file.size);
  checkSize(`${name} has`, file.size, kind === "image" ? MAX_IMAGE_BYTES : MAX_ARCHIVE_BYTES);
  const bytes = await bytesOf(file, name);
  const checksum = checksumOf([bytes]);
  const source = await openMedium(bytes, name);
  if (kind !== "program") return { kind, checksum, target: { source } };
  const tree = shortenTree([entryOf({ path: name, file }, bytes)]);
  const program = tree[0].path[0];
  return { kind, checksum, target: { source: mediumOf("folder", name, new OverlayDrive(tree)), program } };
}

async function openFolder(name: string, files: readonly NamedFile[]): Promise<Opened> {
  if (files.length > MAX_ENTRIES) throw new RealmodeError(`${name} holds more than ${MAX_ENTRIES} files`);
  const size = files.reduce((sum, { file }) => sum + file.size, 0);
  checkSize(`${name} holds`, size, MAX_ARCHIVE_BYTES);
  const entries = await Promise.all(files.map(async (named) => entryOf(named, await bytesOf(named.file, named.path))));
  const source = mediumOf("folder", name, new OverlayDrive(shortenTree(entries)));
  return { id: `${name} ${checksumOf(entries.map(({ bytes }) => bytes))}`, target: { source } };
}

export async function openSource(source: Source): Promise<Opened> {
  const { name } = source;
  if ("url" in source) {
    const { kind, checksum, target } = await openFile(await download(source.url, name), name);
    // Changed files carry over to a site's next version of an archive. Changed sectors fit only the same image.
    return { id: kind === "image" ? `${source.url} ${checksum}` : source.url, target };
  }
  const { files } = source;
  if (files.length !== 1 || files[0].path !== name) return openFolder(name, files);
  const { checksum, target } = await openFile(files[0].file, name);
  return { id: `${name} ${checksum}`, target };
}
