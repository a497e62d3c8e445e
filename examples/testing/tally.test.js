import test from "ava";
import { readFileSync } from "node:fs";
import { launch } from "realmode";

test("the tally counts keys and clicks, and saves", async (t) => {
  const pc = await launch({
    drives: { C: { "TALLY.COM": readFileSync("examples/testing/tally.com") } },
    exec: "TALLY",
  });
  t.teardown(() => pc.close());

  await pc.keyboard.press("Up", "Up");
  await pc.mouse.click("More");
  await pc.waitForText("Count: 03");

  await pc.mouse.click("Save");
  await pc.waitForText("Saved");
  t.is(pc.files.readText("TALLY.TXT"), "03");

  await pc.keyboard.press("Esc");
  t.is((await pc.waitForExit()).exitCode, 0);
});
