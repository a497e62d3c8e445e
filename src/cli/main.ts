import { dispatch } from "./dispatch.js";
import { exit, reportFailure, Status } from "./exit.js";

function fail(error: unknown): void {
  reportFailure(error);
  void exit(Status.Failure);
}

process.on("uncaughtException", fail);
dispatch(process.argv.slice(2)).catch(fail);
