import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { RealmodeError } from "../../base/errors.js";
import { MEGABYTE } from "../../drives/limits.js";
import { ifPossible } from "../host/errors.js";
import { readWhole } from "../host/reading.js";
import { makeFolder, writeWhole } from "../host/writing.js";
import type { Environment } from "./http.js";

export interface Download {
  readonly url: string;
  readonly size: number;
  readonly sha256: string;
}

/** Told how many bytes have arrived, and told once more, with `undefined`, when the download is over either way. */
export type Progress = (received: number | undefined, total: number) => void;

/** What a download is told by its process, and tells it. */
export interface Surroundings {
  readonly environment: Environment;
  readonly progress: Progress;
  readonly onNotice?: (line: string) => void;
}

const LARGEST_DISKETTE_FILE = 3 * MEGABYTE;
const FILE_NAME = "freedos.boot.disk.1.4MB.img";
const PINNED: Download = {
  url: `https://raw.githubusercontent.com/codercowboy/freedosbootdisks/330e522bf9323ad54a6ff68c9b7cb9ae7a084cb4/bootdisks/${FILE_NAME}`,
  size: 1_474_560,
  sha256: "2546c15c6cba5814f7a318b1ef4e24158504d73dd24ba6eb6133ffe87686a056",
};
const LONGEST_SILENCE_MS = 30_000;
const REMEDY = "try again, or set REALMODE_FREEDOS to a FreeDOS boot diskette image";

function isIntact(bytes: Uint8Array | undefined, { sha256 }: Download): bytes is Uint8Array {
  return bytes !== undefined && createHash("sha256").update(bytes).digest("hex") === sha256;
}

async function receive({ url, size }: Download, { progress, environment }: Surroundings): Promise<Uint8Array> {
  const { httpGet } = await import("./http.js");
  const abort = new AbortController();
  const silence = setTimeout(() => abort.abort(new Error("the server does not answer")), LONGEST_SILENCE_MS);
  try {
    const bytes = new Uint8Array(size);
    let received = 0;
    for await (const chunk of (await httpGet(url, environment, abort.signal)) as AsyncIterable<Uint8Array>) {
      if (received + chunk.length > size) throw new Error("the file is larger than expected");
      bytes.set(chunk, received);
      progress((received += chunk.length), size);
      silence.refresh();
    }
    return bytes.subarray(0, received);
  } catch (error) {
    throw new RealmodeError(`cannot download FreeDOS from ${url}: ${(error as Error).message}; ${REMEDY}`);
  } finally {
    clearTimeout(silence);
    abort.abort();
    progress(undefined, size);
  }
}

/** The file from the cache folder, where it is first downloaded if it is missing or damaged. */
export async function cachedDownload(download: Download, folder: string, around: Surroundings): Promise<Uint8Array> {
  const path = join(folder, FILE_NAME);
  const cached = ifPossible(() => readFileSync(path));
  if (isIntact(cached, download)) return cached;
  const bytes = await receive(download, around);
  if (!isIntact(bytes, download)) throw new RealmodeError(`FreeDOS from ${download.url} fails its checksum; ${REMEDY}`);
  try {
    makeFolder(folder, `keep FreeDOS in ${folder}`);
    writeWhole(path, bytes);
  } catch (error) {
    if (!(error instanceof RealmodeError)) throw error;
    around.onNotice?.(`cannot keep FreeDOS in ${folder}, so the next run downloads it again; set XDG_CACHE_HOME`);
  }
  return bytes;
}

/** The diskette that `REALMODE_FREEDOS` names, or else the pinned one. */
export async function bootDiskette(around: Surroundings): Promise<{ bytes: Uint8Array; name: string }> {
  const { REALMODE_FREEDOS: named, REALMODE_FREEDOS_URL: mirror, XDG_CACHE_HOME: cache } = around.environment;
  if (named) {
    const name = `${named} (REALMODE_FREEDOS)`;
    return { bytes: readWhole(named, LARGEST_DISKETTE_FILE, name), name };
  }
  // A container's user may have no home.
  const folder = join(cache || join(ifPossible(homedir) || "/", ".cache"), "realmode");
  return { bytes: await cachedDownload({ ...PINNED, url: mirror || PINNED.url }, folder, around), name: FILE_NAME };
}
