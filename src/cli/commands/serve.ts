import { fileURLToPath } from "node:url";
import { RealmodeError } from "../../base/errors.js";
import { specificationOf } from "../../pc/options.js";
import { targetKind } from "../../node/drives/mount.js";
import { defineCommand, single, type ValuesOf } from "../arguments/definition.js";
import { report } from "../exit.js";
import { launchOptionsOf, machineOptions, targetOperand } from "../machine-options.js";

const USUAL_PORT = 8086;
const PORTS_TRIED = 20;
const HIGHEST_PORT = 0xffff;

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= HIGHEST_PORT) return Number(text);
  throw new RealmodeError(`--port takes a number from 0 to ${HIGHEST_PORT}, not "${text}"`);
}

const { exec, env, cpu, engine, video, fpu, mouse, xms, ems, ansi, date } = machineOptions;
const serveOptions = {
  port: single(`The port; 0 is any (default: the first free one from ${USUAL_PORT})`, parsePort),
  ...{ exec, env, cpu, engine, video, fpu, mouse, xms, ems, ansi, date },
  speed: single("Million instructions a second (default: 33)", String),
};

type ServeArguments = ValuesOf<typeof targetOperand & typeof serveOptions>;

async function servePlayer(argv: ServeArguments, dosArguments: readonly string[]): Promise<void> {
  const { playerResources, serve } = await import("../../node/serve/server.js");
  const { targetResource } = await import("../../node/serve/target.js");
  if (argv.speed === "max") throw new RealmodeError("the player keeps to real time; give --speed a number");
  const { target, ...options } = launchOptionsOf(argv, dosArguments);
  specificationOf(options);
  const resources = playerResources(fileURLToPath(new URL("web", import.meta.url)));
  const served = target === undefined ? undefined : await targetResource(target);
  if (served) resources.set(...served);
  const settings = JSON.stringify({ ...options, drives: undefined, target: served?.[0] });
  resources.set("/player.json", { type: "application/json", read: async () => settings });

  const ports = argv.port === undefined ? Array.from({ length: PORTS_TRIED }, (_, n) => USUAL_PORT + n) : [argv.port];
  const { url } = await serve(resources, ports);
  console.log(`Open ${url} in a browser. Ctrl+C stops the server.`);
  if (target !== undefined && targetKind(target) === "program") {
    report(`${target} is served alone; if it needs the files beside it, serve its folder with --exec`);
  }
  if (argv.port === undefined && Number(new URL(url).port) !== USUAL_PORT) {
    report(`port ${USUAL_PORT} is in use, and a browser keeps saved files apart for each port`);
  }
}

export const serveCommand = defineCommand({
  name: "serve",
  describe: "Serve the browser player to this computer",
  operands: targetOperand,
  options: serveOptions,
  takesDosArguments: true,
  run: servePlayer,
});
