import test, { type ExecutionContext } from "ava";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { cachedDownload } from "../../src/node/freedos/boot-diskette.js";
import { progressBar } from "../../src/node/freedos/progress-bar.js";
import { folderWith } from "../drives/support.js";

const FILE = Buffer.alloc(300_000, "diskette");
const sha256 = createHash("sha256").update(FILE).digest("hex");

/** A server on loopback, and a way to download from it into an empty cache. */
async function serve(t: ExecutionContext, answer: (response: ServerResponse) => void) {
  const seen = { requests: 0, bar: "" };
  const server = createServer((_, response) => {
    seen.requests++;
    answer(response);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  t.teardown(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/disk.img`;
  const cache = folderWith(t);
  const progress = progressBar("FreeDOS", { isTTY: true, write: (text) => (seen.bar += text) });
  return { seen, cache, download: () => cachedDownload({ url, size: FILE.length, sha256 }, cache, progress) };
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

test("a log gets one line instead of a bar", (t) => {
  let log = "";
  const progress = progressBar("FreeDOS", { write: (text) => (log += text) });
  for (const received of [1024, 2048, undefined]) progress(received, 2048);
  t.is(log, "FreeDOS (2 KB)\n");
});
