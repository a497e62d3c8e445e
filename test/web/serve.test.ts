import test from "ava";
import { symlinkSync, writeFileSync } from "node:fs";
import { request, type RequestOptions } from "node:http";
import { join } from "node:path";
import { openMedium } from "../../src/loader/medium.js";
import { serve } from "../../src/node/serve/server.js";
import { contents } from "../drives/support.js";
import { startServer } from "../support/outside/browser.js";
import { realmode, scratchFolder } from "../support/command-line.js";

/** Unlike `fetch`, this sends paths and Host headers as they are. */
function statusOf(url: string, options: RequestOptions): Promise<number> {
  return new Promise((resolve, reject) => {
    request(url, options, (response) => resolve(response.resume().statusCode))
      .on("error", reject)
      .end();
  });
}

async function serving(t, ...args: string[]) {
  const { url, stop } = await startServer(...args);
  t.teardown(stop);
  const settings = await (await fetch(`${url}player.json`)).json();
  return { url, settings, fetchTarget: () => fetch(new URL(settings.target, url)) };
}

test("the server gives out the player and the target, and nothing else", async (t) => {
  const folder = scratchFolder(t, { "my #1.bat": "echo one", "secret.txt": "secret" });
  const { url, settings, fetchTarget } = await serving(t, join(folder, "my #1.bat"), "--cpu", "286", "--", "/x");
  t.like(settings, { cpu: "286", args: ["/x"] });
  t.false(JSON.stringify(settings).includes(folder));
  t.regex(await (await fetch(url)).text(), /<script[^>]* src="site.js"/);
  t.is(await (await fetchTarget()).text(), "echo one");
  writeFileSync(join(folder, "my #1.bat"), "echo two");
  t.is(await (await fetchTarget()).text(), "echo two");

  const beside = settings.target.replace(/[^/]*$/, "secret.txt");
  const others = [
    "/secret.txt",
    beside,
    "/../cli.cjs",
    "/%2e%2e/cli.cjs",
    "/chunks/",
    "/%",
    join(folder, "secret.txt"),
  ];
  for (const path of others) t.is(await statusOf(url, { path }), 404, path);
  t.is(await statusOf(url, { method: "PUT", path: settings.target }), 405);

  for (const host of ["example.test", "localhost.example.test", "127.0.0.1.example.test:80"]) {
    for (const path of ["/", settings.target]) t.is(await statusOf(url, { path, headers: { host } }), 403, host);
  }
  t.is(await statusOf(url, { headers: { host: `localhost:${new URL(url).port}` } }), 200);
});

test("a served folder has neither hidden files nor links that lead out of it", async (t) => {
  const folder = scratchFolder(t, { "game/data/café.txt": "level", "game/.env": "key", "secret.txt": "secret" });
  symlinkSync(join(folder, "secret.txt"), join(folder, "game/link.txt"));
  const { fetchTarget } = await serving(t, join(folder, "game"));
  const { drive } = await openMedium(new Uint8Array(await (await fetchTarget()).arrayBuffer()), "game/");
  t.deepEqual(contents(drive), { "DATA/": "", "DATA/CAFÉ.TXT": "level" });
});

test("the server listens on loopback alone, and says why it cannot start", async (t) => {
  const { url, server } = await serve(new Map(), [0]);
  t.teardown(() => server.close());
  const { port } = new URL(url);
  t.like(server.address(), { address: "127.0.0.1" });
  const next = await serve(new Map(), [Number(port), 0]);
  next.server.close();
  t.not(next.url, url);

  const damaged = join(scratchFolder(t, { "a.zip": "PK\x03\x04" }), "a.zip");
  const refusals = [
    [["--port", port], /is in use; choose another with --port/],
    [["--port", "70000"], /--port takes a number/],
    [["--port", "0", "missing.zip"], /missing.zip does not exist/],
    [["--port", "0", damaged], /a.zip is cut off/],
  ] as const;
  for (const [args, message] of refusals) {
    const { status, stderr } = await realmode(["serve", ...args]);
    t.is(status, 125);
    t.regex(stderr, message);
  }
});
