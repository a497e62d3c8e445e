import { once } from "node:events";
import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { RealmodeError } from "../../base/errors.js";
import { isSystemError } from "../host/errors.js";

export interface Resource {
  readonly type: string;
  read(): Promise<Uint8Array | string>;
}

/** By path, as a browser sends it. Nothing in a request ever becomes part of a file's name. */
export type Resources = ReadonlyMap<string, Resource>;

interface Answer {
  readonly status: number;
  readonly type?: string;
  readonly body: Uint8Array | string;
}

const LOOPBACK = "127.0.0.1";
/** Any other name may be a foreign site's, pointed at this machine. The port differs behind a tunnel. */
const OWN_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;
const PLAIN_TEXT = "text/plain; charset=utf-8";
const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".txt": PLAIN_TEXT,
};
const HEADERS = {
  Allow: "GET, HEAD",
  "Cache-Control": "no-store",
  "Content-Security-Policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

/** The files of the built player, with its page at "/". */
export function playerResources(folder: string): Map<string, Resource> {
  const resources = new Map<string, Resource>();
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const type: string | undefined = TYPES[extname(name)];
    if (!type) continue;
    const resource = { type, read: () => readFile(join(folder, name)) };
    resources.set(`/${name.replaceAll("\\", "/")}`, resource);
    if (name === "index.html") resources.set("/", resource);
  }
  return resources;
}

async function answer({ headers, method, url = "" }: IncomingMessage, resources: Resources): Promise<Answer> {
  if (!OWN_HOST.test(headers.host ?? "")) return { status: 403, body: "this server answers only as localhost\n" };
  if (method !== "GET" && method !== "HEAD") return { status: 405, body: "this server only gives out files\n" };
  const resource = resources.get(url.split("?")[0]);
  if (!resource) return { status: 404, body: "not found\n" };
  try {
    return { status: 200, type: resource.type, body: await resource.read() };
  } catch (error) {
    return { status: 500, body: `${error instanceof RealmodeError ? error.message : "the file cannot be read"}\n` };
  }
}

/** Listens on the first of the ports that is free, and gives the page's address. */
export async function serve(resources: Resources, ports: readonly number[]): Promise<{ url: string; server: Server }> {
  const server = createServer(async (request, response) => {
    const { status, type = PLAIN_TEXT, body } = await answer(request, resources);
    response
      .writeHead(status, { ...HEADERS, "Content-Type": type, "Content-Length": Buffer.byteLength(body) })
      .end(body);
  });
  let reason = "";
  for (const port of ports) {
    try {
      await once(server.listen(port, LOOPBACK), "listening");
      return { url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`, server };
    } catch (error) {
      if (!isSystemError(error)) throw error;
      reason = error.code === "EADDRINUSE" ? "it is in use" : error.message;
    }
  }
  throw new RealmodeError(`cannot listen on port ${ports[0]}: ${reason}; choose another with --port`);
}
