// The player's IndexedDB database. Its version is that of the stored format.
import type { Changes } from "../drives/changes.js";
import type { Source } from "./protocol.js";

const DATABASE = "realmode";
const VERSION = 1;

/** Something that a person has opened, kept so that it can be opened again. */
export interface StoredProgram {
  readonly id: string;
  readonly source: Source;
  readonly speed?: number;
  /** As `Date.now` gave it. */
  readonly opened: number;
}

export interface DiskPatch {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** What a guest has done to a tree of files or to a disk image. */
export interface StoredChanges {
  readonly id: string;
  readonly files?: Changes;
  readonly patches?: readonly DiskPatch[];
}

interface Stores {
  programs: StoredProgram;
  changes: StoredChanges;
}

function openDatabase(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(DATABASE, VERSION);
    request.onupgradeneeded = () => {
      for (const store of ["programs", "changes"]) request.result.createObjectStore(store, { keyPath: "id" });
    };
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Resolves when the transaction is complete, so a write is whole or has not happened. */
async function transact<Result>(
  store: keyof Stores,
  mode: IDBTransactionMode,
  act: (store: IDBObjectStore) => IDBRequest<Result>,
): Promise<Result> {
  const database = await openDatabase();
  return new Promise<Result>((resolve, reject) => {
    const transaction = database.transaction(store, mode);
    const request = act(transaction.objectStore(store));
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
    transaction.commit();
  }).finally(() => database.close());
}

export function readRecord<Name extends keyof Stores>(store: Name, id: string): Promise<Stores[Name] | undefined> {
  return transact(store, "readonly", (records) => records.get(id));
}

export async function writeRecord<Name extends keyof Stores>(store: Name, record: Stores[Name]): Promise<void> {
  await transact(store, "readwrite", (records) => records.put(record));
}

export function removeRecord(store: keyof Stores, id: string): Promise<void> {
  return transact(store, "readwrite", (records) => records.delete(id));
}

/** The latest first. */
export async function storedPrograms(): Promise<StoredProgram[]> {
  const programs = await transact<StoredProgram[]>("programs", "readonly", (records) => records.getAll());
  return programs.sort((a, b) => b.opened - a.opened);
}
