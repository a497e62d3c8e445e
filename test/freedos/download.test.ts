import test, { type ExecutionContext } from "ava";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { cachedDownload } from "../../src/node/freedos/boot-diskette.js";
import { proxyFor } from "../../src/node/freedos/http.js";
import { progressBar } from "../../src/node/freedos/progress-bar.js";
import { folderWith } from "../drives/support.js";

const FILE = Buffer.alloc(300_000, "diskette");
const sha256 = createHash("sha256").update(FILE).digest("hex");

/** A server on loopback, and a way to download from it into an empty cache. */
async function serve(t: ExecutionContext, answer: (response: ServerResponse) => void) {
  const seen = { requests: 0, bar: "", notices: [] as string[] };
  const server = createServer((_, response) => {
    seen.requests++;
    answer(response);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  t.teardown(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/disk.img`;
  const cache = folderWith(t);
  const progress = progressBar("FreeDOS", { isTTY: true, write: (text) => (seen.bar += text) });
  const onNotice = (line: string) => seen.notices.push(line);
  const download = (environment = {}, from = url, folder = cache) =>
    cachedDownload({ url: from, size: FILE.length, sha256 }, folder, { progress, environment, onNotice });
  return { seen, cache, url, download };
}

test("the diskette is downloaded once, with a bar, and again if the cached copy is damaged", async (t) => {
  const { seen, cache, download } = await serve(t, (response) => response.end(FILE));
  t.true(FILE.equals(await download()));
  t.regex(seen.bar, /^\rFreeDOS \[#* +\] \d+%[^]*\rFreeDOS \[#{30}\] 100%\n$/);
  t.true(FILE.equals(await download()));
  t.is(seen.requests, 1);
  writeFileSync(join(cache, readdirSync(cache)[0]), "damaged");
  t.true(FILE.equals(await download()));
  t.is(seen.requests, 2);
});

const FAILURES: Record<string, (response: ServerResponse) => void> = {
  "fails its checksum": (response) => response.end(FILE.with(9, 0)),
  "answers 404": (response) => response.writeHead(404).end(),
  "larger than expected": (response) => response.end(Buffer.concat([FILE, FILE])),
  "cannot download": (response) => response.write(FILE.subarray(0, 1000), () => response.destroy()),
};

for (const [cause, answer] of Object.entries(FAILURES)) {
  test(`a bad download names its cause and leaves nothing behind: ${cause}`, async (t) => {
    const { cache, download } = await serve(t, answer);
    await t.throwsAsync(download, { message: new RegExp(`${cause}.*REALMODE_FREEDOS`) });
    t.deepEqual(readdirSync(cache), []);
  });
}

/** A proxy on loopback that passes nothing on: it answers with the file itself, and refuses every tunnel. */
async function proxy(t: ExecutionContext) {
  const asked: string[] = [];
  const server = createServer(({ url }, response) => (asked.push(`GET ${url}`), response.end(FILE)));
  server.on("connect", ({ url, headers }, socket) => {
    asked.push(`CONNECT ${url} ${atob(headers["proxy-authorization"]?.slice("Basic ".length) ?? "")}`);
    socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => server.close().closeAllConnections());
  return { asked, host: `127.0.0.1:${(server.address() as AddressInfo).port}` };
}

test("the download goes through the proxy for its scheme, unless NO_PROXY exempts its host", async (t) => {
  const { seen, url, download } = await serve(t, (response) => response.end(FILE));
  const { asked, host } = await proxy(t);
  t.true(FILE.equals(await download({ http_proxy: host }, url, folderWith(t))));
  t.true(FILE.equals(await download({ http_proxy: host, NO_PROXY: "127.0.0.1" }, url, folderWith(t))));
  const secure = download({ HTTPS_PROXY: `http://ada:secret@${host}` }, url.replace("http", "https"));
  const { message } = await t.throwsAsync(secure, { message: new RegExp(`403 \\(through the proxy ${host}\\)`) });
  t.notRegex(message, /secret/);
  t.deepEqual(asked, [`GET ${url}`, `CONNECT ${new URL(url).host} ada:secret`]);
  t.is(seen.requests, 1);
});

test("NO_PROXY names domains, ports and ranges", (t) => {
  const isDirect = (url: string, NO_PROXY: string) => !proxyFor(new URL(url), { HTTPS_PROXY: "proxy:1", NO_PROXY });
  for (const list of ["*", "a.example", ".example", "*.example", "other, EXAMPLE", "a.example:443"]) {
    t.true(isDirect("https://a.example/", list), list);
  }
  for (const list of ["", ",", "ample", "b.a.example", "a.example:80", "127.0.0.0/8"]) {
    t.false(isDirect("https://a.example/", list), list);
  }
  t.true(isDirect("https://127.0.0.2/", "127.0.0.0/8") && isDirect("https://[::1]:8/", "::1"));
  t.throws(() => proxyFor(new URL("https://a.example/"), { all_proxy: "socks5://proxy" }), { message: /ALL_PROXY/ });
});

test("a redirect is followed, and a cache that cannot be written only earns a notice", async (t) => {
  const { seen, cache, url, download } = await serve(t, (response) =>
    response.req.url === "/moved" ? response.end(FILE) : response.writeHead(302, { location: "/moved" }).end(),
  );
  writeFileSync(join(cache, "file"), "");
  t.true(FILE.equals(await download({}, url, join(cache, "file/realmode"))));
  t.regex(seen.notices.join(), /^cannot keep FreeDOS in .*XDG_CACHE_HOME$/);
});

test("a log gets one line instead of a bar", (t) => {
  let log = "";
  const progress = progressBar("FreeDOS", { write: (text) => (log += text) });
  for (const received of [1024, 2048, undefined]) progress(received, 2048);
  t.is(log, "FreeDOS (2 KB)\n");
});
