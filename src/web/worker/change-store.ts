import { messageOf } from "../../base/errors.js";
import { formatPath } from "../../drives/names.js";
import type { Post } from "../protocol.js";
import { readRecord, removeRecord, writeRecord } from "../storage.js";
import type { ChangeTracker } from "./changes.js";

/** After a reload, the old page's worker may hold the lock a little longer. */
const LOCK_WAIT_MS = 3000;
/** A guest that never stops writing must still get most of the time. */
const SHORTEST_REST_MS = 50;
const REST_PER_WORK = 10;
const MOST_BYTES_PER_MS = 10_000;
const DOWNLOAD_ADVICE = "download the files that you want to keep";

/** Gives the function that lets go, or nothing if another tab holds on. Pages without HTTPS have no locks. */
function takeLock(name: string): Promise<(() => void) | undefined> {
  return new Promise((resolve, reject) => {
    if (!navigator.locks) return resolve(() => {});
    const signal = AbortSignal.timeout(LOCK_WAIT_MS);
    navigator.locks
      .request(name, { signal }, () => new Promise<void>((release) => resolve(release)))
      .catch((error: unknown) => (signal.aborted ? resolve(undefined) : reject(error)));
  });
}

/** Stores a guest's changes as they happen, and tells the page of them. */
export class ChangeStore {
  /** Present while this is the one that may store. */
  private release: (() => void) | undefined;
  private storing: Promise<void> | undefined;
  private restUntil = 0;
  private failing = false;

  constructor(
    private readonly id: string,
    readonly tracker: ChangeTracker,
    private readonly post: Post,
  ) {}

  /** Brings back earlier changes. If they cannot be read, they are not overwritten either. */
  async open(afresh: boolean): Promise<void> {
    let release: (() => void) | undefined;
    try {
      release = await takeLock(`realmode ${this.id}`);
      if (!release)
        this.warn(`this is also open in another tab, so changes made here are not kept; ${DOWNLOAD_ADVICE}`);
      if (afresh && release) await removeRecord("changes", this.id);
      const stored = afresh ? undefined : await readRecord("changes", this.id);
      if (stored) this.tracker.apply(stored);
      this.release = release;
    } catch (error) {
      release?.();
      this.warn(`the browser's storage cannot be used (${messageOf(error)}); ${DOWNLOAD_ADVICE}`);
    }
  }

  /** Cheap enough for every frame. */
  check(): void {
    if (!this.tracker.medium.changed || this.storing || performance.now() < this.restUntil) return;
    this.storing = this.store().finally(() => (this.storing = undefined));
  }

  async close(): Promise<void> {
    await this.storing;
    if (this.tracker.medium.changed || this.failing) await this.store();
    this.release?.();
  }

  private async store(): Promise<void> {
    const { id, tracker } = this;
    const start = performance.now();
    tracker.medium.changed = false;
    const difference = tracker.difference();
    const files = tracker.entries().map(({ path, bytes }) => ({
      path: `${tracker.letter}:\\${formatPath(path)}`,
      size: bytes.length,
    }));
    const parts = difference?.files?.written ?? difference?.patches ?? [];
    const size = parts.reduce((sum, { bytes }) => sum + bytes.length, 0);
    const work = performance.now() - start;
    this.restUntil = start + Math.max(SHORTEST_REST_MS, work * REST_PER_WORK, size / MOST_BYTES_PER_MS);
    try {
      if (this.release)
        await (difference ? writeRecord("changes", { id, ...difference }) : removeRecord("changes", id));
      this.failing = false;
    } catch (error) {
      if (!this.failing) this.warn(`the browser could not store the changes (${messageOf(error)}); ${DOWNLOAD_ADVICE}`);
      this.failing = true;
    }
    this.post({ type: "changes", files, any: difference !== undefined });
  }

  private warn(message: string): void {
    this.post({ type: "problem", message });
  }
}
