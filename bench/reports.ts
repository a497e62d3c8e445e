// Benchmarks that print a table of their own. To add one, put it in this list.
import type { Need } from "../test/support/prerequisites.js";
import { BCC } from "../test/support/outside/bcc.js";
import { CHROMIUM } from "../test/support/outside/browser.js";
import { DOSBOX } from "../test/support/outside/dosbox.js";
import { NASM } from "../test/support/guest.js";
import { timeBatchFiles } from "./growth/batch-files.js";
import { BOOT_NEEDS, compareBooting } from "./boot.js";
import { timeBrowser } from "./browser.js";
import { compareBuilds, compareMake } from "./builds/builds.js";
import { compareStartUp, type Settings } from "./compare.js";
import { timeDrives } from "./growth/drives.js";
import { timeGame } from "./game.js";
import { timeHostCalls } from "./host-calls.js";
import { timeLaunches, timeSnapshots, weighMachines } from "./machines.js";
import { compareRunLengths, compareShortRuns } from "./run-length.js";

export interface Report {
  name: string;
  needs: Need[];
  /** Measures with `stopwatch` and prints with `printRow`. Throws if a result is wrong. */
  run(settings: Settings): void | Promise<void>;
}

export const REPORTS: Report[] = [
  { name: "builds", needs: [DOSBOX], run: compareBuilds },
  { name: "make", needs: [DOSBOX], run: compareMake },
  { name: "start-up", needs: [], run: compareStartUp },
  { name: "short", needs: [BCC], run: compareShortRuns },
  { name: "long", needs: [BCC], run: compareRunLengths },
  { name: "boot", needs: BOOT_NEEDS, run: compareBooting },
  { name: "host-calls", needs: [NASM], run: timeHostCalls },
  { name: "snapshots", needs: [], run: timeSnapshots },
  { name: "launches", needs: [], run: timeLaunches },
  { name: "machines", needs: [], run: weighMachines },
  { name: "drives", needs: [], run: timeDrives },
  { name: "batch-files", needs: [], run: timeBatchFiles },
  { name: "game", needs: [], run: timeGame },
  { name: "browser", needs: [CHROMIUM], run: timeBrowser },
];
