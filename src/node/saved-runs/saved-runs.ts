import { RealmodeError } from "../../base/errors.js";
import { Machine, pcOf } from "../../scripting/machine.js";
import type { MachineOptions } from "../../pc/options.js";
import type { Extension, Pc } from "../../pc/pc.js";
import type { Media } from "../../pc/plan.js";
import { Runner } from "../../pc/runner.js";
import { restorePc } from "../../snapshots/restore.js";
import { inflate, readSaved, writerOf } from "./files.js";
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

/** The part of one launch that deals with snapshots, recordings and GIFs. */
export class SavedRuns {
  private readonly write: Partial<Record<"snapshot" | "record" | "gif", (bytes: Uint8Array) => void>> = {};

  constructor(private readonly options: Options) {
    for (const name of ["snapshot", "record", "gif"] as const) {
      const path = options[name];
      if (path !== undefined) this.write[name] = writerOf(path);
    }
  }

  async prepare(media: Media): Promise<Media> {
    if (!this.write.record) return media;
    const { witnessed } = await import("../../snapshots/recording/recorder.js");
    const { target, drives } = media;
    return {
      target: target && { ...target, source: witnessed(target.source) },
      drives: Object.fromEntries(Object.entries(drives).map(([letter, source]) => [letter, witnessed(source)])),
    };
  }

  /** Undefined if the launch is of a new machine. */
  async resume(media: Media, extensions: readonly Extension[]): Promise<Machine | undefined> {
    const { options } = this;
    const { restore, replay, exec, freedos } = options;
    if (replay !== undefined) {
      if (restore !== undefined || media.target || Object.keys(media.drives).length > 0 || exec?.length) {
        throw new RealmodeError("a recording brings its own machine, drives and commands; give --replay without them");
      }
      const { bytes, name } = readSaved(replay, "recording");
      const { replayPc } = await import("../../snapshots/recording/replay.js");
      return new Machine(await replayPc(bytes, { name, options, extensions, inflate }));
    }
    if (restore === undefined) return undefined;
    const { bytes, name } = readSaved(restore, "snapshot");
    const machine = new Machine(await restorePc(bytes, { name, media, options, extensions, inflate }));
    const altered = pcOf(machine).system.dos?.alteredFiles.at(0)?.replace(/\p{C}/gu, "?");
    if (altered) options.onNotice?.(`${altered} was open when ${name} was saved, and has changed or gone since`);
    if (media.target?.program && !machine.running) {
      options.onNotice?.(`nothing was running when ${name} was saved; start a program with --exec`);
    }
    if (!freedos || pcOf(machine).setup?.system === "freedos") return machine;
    throw new RealmodeError(`${name} was not saved under FreeDOS; leave --freedos out`);
  }

  async attach(pc: Pc): Promise<void> {
    const { snapshot, record, gif } = this.write;
    if (record) {
      if (pc.input.replaying) throw new RealmodeError("a replay cannot be recorded; copy the file instead");
      const finish = await (await import("../../snapshots/recording/recorder.js")).startRecording(pc);
      pc.beforeClose.push(async () => record(await finish()));
    }
    if (gif) {
      const film = new (await import("../../snapshots/recording/film.js")).Film(pc);
      pc.beforeClose.push(() => {
        gif(film.finish());
        if (film.full) this.options.onNotice?.("the GIF ends early, at the limit on its size");
      });
    }
    if (snapshot) pc.beforeClose.push(async () => snapshot(await snapshotOnClosing(pc)));
  }
}
