// Reads a data library through DOS, a part at a time, since it may be far larger than any file in it.
import {
  ByteReader,
  check,
  LIBRARY_ENTRY_SIZE,
  LIBRARY_HEADER_SIZE,
  libraryMemberName,
  plainLibraryPassword,
  readLibraryEntries,
  readLibraryHeader,
  type LibraryEntry,
} from "realmode/formats";
import type { DosServices, GuestTask } from "realmode/host-calls";

const LARGEST_MEMBER = 16 << 20;

export interface Directory {
  readonly password: string;
  readonly entries: readonly LibraryEntry[];
}

function* directoryIn(dos: DosServices, handle: number): GuestTask<Directory> {
  const { password, count } = readLibraryHeader(new ByteReader(yield* dos.read(handle, LIBRARY_HEADER_SIZE)));
  const entries = readLibraryEntries(new ByteReader(yield* dos.read(handle, count * LIBRARY_ENTRY_SIZE)), count);
  return { password, entries };
}

export function* readDirectory(dos: DosServices, library: string): GuestTask<Directory> {
  const handle = yield* dos.open(library);
  return yield* dos.closing(handle, directoryIn(dos, handle));
}

export function admits({ password }: Directory, given: string): boolean {
  return password === "" || password === plainLibraryPassword(given);
}

export function entryOf({ entries }: Directory, path: string): LibraryEntry | undefined {
  return entries.find(({ name }) => name === libraryMemberName(path));
}

export function* readMember(dos: DosServices, library: string, path: string, password: string): GuestTask<Uint8Array> {
  const handle = yield* dos.open(library);
  function* read(): GuestTask<Uint8Array> {
    const directory = yield* directoryIn(dos, handle);
    check(admits(directory, password), "has another password");
    const entry = entryOf(directory, path);
    check(entry, `holds no ${libraryMemberName(path)}`);
    yield* dos.seek(handle, entry.offset);
    const bytes = yield* dos.read(handle, Math.min(entry.size, LARGEST_MEMBER));
    check(bytes.length === entry.size, `is cut off within ${entry.name}`);
    return bytes;
  }
  return yield* dos.closing(handle, read());
}
