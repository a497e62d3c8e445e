// Addresses, files and drops, as sources for the worker.
import { RealmodeError } from "../../base/errors.js";
import { MAX_ENTRIES } from "../../drives/limits.js";
import type { NamedFile, Source } from "../protocol.js";
import type { PlayerTarget } from "./api.js";

export const EMPTY_DRIVE: Source = { name: "DOS prompt", files: [] };

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function sourceOfTarget(target: PlayerTarget | undefined): Source {
  if (target === undefined) return EMPTY_DRIVE;
  if (target instanceof File) return sourceOfFiles([target]);
  if (typeof target !== "string" && !(target instanceof URL)) {
    throw new RealmodeError('a target is an address or a File, such as new File([bytes], "game.zip")');
  }
  const url = new URL(target, document.baseURI);
  return { name: decoded(/[^/]*\/?$/.exec(url.pathname)?.[0] ?? ""), url: url.href };
}

function sourceOf(files: readonly NamedFile[]): Source {
  if (files.length === 1) return { name: files[0].path.split("/")[0], files };
  // A program's name would make it the obvious one, so it is used only where there is no other.
  const programs = files.filter(({ path }) => /^[^/]+\.(com|exe|bat)$/i.test(path));
  const name = programs.length === 1 ? `${programs[0].path} and ${files.length - 1} more` : `${files.length} files`;
  return { name, files };
}

export function sourceOfFiles(files: readonly File[]): Source {
  return sourceOf(files.map((file) => ({ path: file.name, file })));
}

async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return entries;
    entries.push(...batch);
  }
}

async function collect(entries: readonly FileSystemEntry[], prefix: string, files: NamedFile[]): Promise<NamedFile[]> {
  for (const entry of entries.filter(({ name }) => !name.startsWith("."))) {
    const path = prefix + entry.name;
    if (files.length >= MAX_ENTRIES) throw new RealmodeError(`the folder holds more than ${MAX_ENTRIES} files`);
    if (entry.isDirectory) await collect(await entriesIn(entry as FileSystemDirectoryEntry), `${path}/`, files);
    else files.push({ path, file: await new Promise((...settle) => (entry as FileSystemFileEntry).file(...settle)) });
  }
  return files;
}

/** To be called from the drop's handler, since the browser empties `transfer` afterwards. */
export async function sourceOfDrop(transfer: DataTransfer): Promise<Source> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return sourceOfFiles([...transfer.files]);
  const [first] = entries;
  const files = await collect(
    entries.length > 1 ? entries : await entriesIn(first as FileSystemDirectoryEntry),
    "",
    [],
  );
  if (files.length === 0) throw new RealmodeError(`${first.name} holds no files`);
  return entries.length > 1 ? sourceOf(files) : { name: `${first.name}/`, files };
}
