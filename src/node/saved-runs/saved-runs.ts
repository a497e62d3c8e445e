import { RealmodeError } from "../../base/errors.js";
import type { MachineOptions } from "../../pc/options.js";
import type { Extension, Pc } from "../../pc/pc.js";
import type { Media } from "../../pc/plan.js";
import { Runner } from "../../pc/runner.js";
import { restorePc } from "../../snapshots/restore.js";
import { SNAPSHOT } from "../../snapshots/saved-machine.js";
import type { Mount } from "../drives/mount.js";
import type { RestoreCheck } from "../drives/restore-check.js";
import { complete, type Output } from "../host/output.js";
import type { RunFiles } from "../host/run-files.js";
import { inflate, readSaved } from "./files.js";
import type { SavedRunOptions } from "./options.js";

interface Options extends SavedRunOptions, MachineOptions {
  readonly freedos?: boolean;
  readonly onNotice?: (line: string) => void;
}

/** Host time for a closing machine to come to a moment at which it can be saved. */
const CLOSING_PATIENCE_MS = 5_000;

/** The machine's own runner has been stopped, with whatever script was still waiting on it. */
async function snapshotOnClosing(pc: Pc): Promise<Uint8Array> {
  const { takeSnapshot } = await import("../../snapshots/take.js");
  const runner = new Runner(pc.board);
  const error = new RealmodeError("cannot save the snapshot: the guest is in a service that does not end");
  const timer = setTimeout(() => runner.fail(error), CLOSING_PATIENCE_MS);
  return takeSnapshot(pc, runner).finally(() => clearTimeout(timer));
}

async function restoreChecksFor(mounts: readonly Mount[]): Promise<RestoreCheck[]> {
  const media = mounts.filter(({ kind }) => kind !== "folder");
  if (media.length === 0) return [];
  const { RestoreCheck } = await import("../drives/restore-check.js");
  return media.map((mount) => new RestoreCheck(mount));
}

/** The part of one launch that deals with snapshots, recordings and GIFs. */
export class SavedRuns {
  private readonly outputs: Partial<Record<"snapshot" | "record" | "gif", Output>> = {};

  constructor(
    private readonly options: Options,
    files: RunFiles,
  ) {
    for (const name of ["snapshot", "record", "gif"] as const) {
      const path = options[name];
      if (path !== undefined) this.outputs[name] = files.claim(`--${name}`, path);
    }
  }

  async prepare(media: Media): Promise<Media> {
    if (!this.outputs.record) return media;
    const { recordable } = await import("../../snapshots/recording/recorder.js");
    const { target, drives } = media;
    return {
      target: target && { ...target, source: recordable(target.source) },
      drives: Object.fromEntries(Object.entries(drives).map(([letter, source]) => [letter, recordable(source)])),
    };
  }

  /** Undefined if the launch is of a new machine. */
  async resume(media: Media, mounts: readonly Mount[], extensions: readonly Extension[]): Promise<Pc | undefined> {
    const { restore, replay, exec } = this.options;
    if (replay === undefined)
      return restore === undefined ? undefined : this.restore(restore, media, mounts, extensions);
    if (restore !== undefined || media.target || Object.keys(media.drives).length > 0 || exec?.length) {
      throw new RealmodeError("a recording brings its own machine, drives and commands; give --replay without them");
    }
    const { RECORDING } = await import("../../snapshots/recording/saved-recording.js");
    const { bytes, name } = readSaved(replay, RECORDING);
    const { replayPc } = await import("../../snapshots/recording/replay.js");
    return replayPc(bytes, { name, options: this.options, extensions, inflate });
  }

  async attach(pc: Pc): Promise<void> {
    const { snapshot, record, gif } = this.outputs;
    if (record) {
      if (pc.input.replaying) throw new RealmodeError("a replay cannot be recorded; copy the file instead");
      const finish = await (await import("../../snapshots/recording/recorder.js")).startRecording(pc);
      pc.beforeClose.push(async () => complete(record, await finish()));
    }
    if (gif) {
      const recorder = new (await import("../../snapshots/recording/gif-recorder.js")).GifRecorder(pc);
      pc.beforeClose.push(() => {
        complete(gif, recorder.finish());
        if (recorder.full) this.options.onNotice?.("the GIF ends early, at the limit on its size");
      });
    }
    if (snapshot) pc.beforeClose.push(async () => complete(snapshot, await snapshotOnClosing(pc)));
  }

  private async restore(
    snapshot: string | Uint8Array,
    media: Media,
    mounts: readonly Mount[],
    extensions: readonly Extension[],
  ): Promise<Pc> {
    const { options } = this;
    const { bytes, name } = readSaved(snapshot, SNAPSHOT);
    const checks = await restoreChecksFor(mounts);
    const pc = await restorePc(bytes, { name, media, options, extensions, inflate });
    if (options.freedos && pc.setup?.system !== "freedos") {
      throw new RealmodeError(`${name} was not saved under FreeDOS; leave --freedos out`);
    }
    for (const check of checks) {
      const notice = check.finish(name, pc);
      if (notice) options.onNotice?.(notice);
    }
    const altered = pc.system.dos?.alteredFiles.at(0)?.replace(/\p{C}/gu, "?");
    if (altered) options.onNotice?.(`${altered} was open when ${name} was saved, and has changed or gone since`);
    if (media.target?.program && !pc.commands.busy) {
      options.onNotice?.(`nothing was running when ${name} was saved; start a program with --exec`);
    }
    return pc;
  }
}
