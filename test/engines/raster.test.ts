import test from "ava";
import fc from "fast-check";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { farPointer } from "../../src/bus/address.js";
import { Memory } from "../../src/bus/memory.js";
import { FormatError } from "../../src/base/binary.js";
import { decodeBmp, encodeBmp } from "../../src/formats/pictures/bmp.js";
import { decodeCel, encodeCel } from "../../src/formats/pictures/cel.js";
import { decodePcx, encodePcx } from "../../src/formats/pictures/pcx.js";
import type { Picture, TrueColourPicture } from "../../src/formats/pictures/picture.js";
import { decodeBlock, encodeBlock } from "../../src/formats/wgt/block.js";
import { decodeWgtPak, encodeWgtPak } from "../../src/formats/wgt/pak.js";
import { area, between, contains, type Area } from "../../src/ts-bindings/engines/area.js";
import { mapBitmap, type Bitmap } from "../../src/formats/pictures/bitmap.js";
import { boundsOf } from "../../src/ts-bindings/engines/raster/guest-bitmap.js";
import { Canvas, RasterOperation } from "../../src/ts-bindings/engines/raster/canvas.js";
import { circle, drawRound, ellipse } from "../../src/ts-bindings/engines/raster/ellipses.js";
import { floodFill } from "../../src/ts-bindings/engines/raster/flood-fill.js";
import { drawLine, traceLine } from "../../src/ts-bindings/engines/raster/lines.js";
import { MemorySurface } from "../../src/ts-bindings/engines/raster/memory-surface.js";
import { toEightBits } from "../../src/formats/pictures/palette.js";
import { convexSpans, polygonSpans, shadeConvex } from "../../src/ts-bindings/engines/raster/polygons.js";
import { quantize } from "../../src/formats/pictures/quantize.js";
import { shared, testNeeding } from "../support/needs.js";

const [WIDTH, HEIGHT] = [48, 32];
const SEGMENT = 0x2000;
const memory = new Memory();
const RUNS = { seed: 1, numRuns: 200 };
const backdrop = mapBitmap(WIDTH, HEIGHT, (x, y) => 1 + ((x * y) % 3));

const nearby = fc.integer({ min: -10, max: 58 });
const coordinate = fc.oneof({ arbitrary: nearby, weight: 6 }, fc.integer({ min: -32768, max: 32767 }));
const boxes = fc.tuple(coordinate, coordinate, coordinate, coordinate).map((corners) => between(...corners));
const nearbyBoxes = fc.tuple(nearby, nearby, nearby, nearby).map((corners) => between(...corners));
const lines = fc.record({ x1: coordinate, y1: coordinate, x2: coordinate, y2: coordinate });
const vertex = fc.record({ x: coordinate, y: coordinate, u: nearby });
const radii = fc.integer({ min: 0, max: 15 });
const bitmaps = fc
  .tuple(fc.integer({ min: 1, max: 150 }), fc.integer({ min: 1, max: 5 }), fc.uint8Array({ minLength: 1 }), radii)
  .map(([width, height, colours, run]) =>
    mapBitmap(width, height, (x, y) => colours[Math.floor((x + y * width) / (1 + run * run)) % colours.length]),
  );

/** Every drawing step, with any arguments. */
const steps: fc.Arbitrary<(canvas: Canvas) => void> = fc
  .tuple(fc.nat(10), boxes, lines, bitmaps, fc.array(vertex, { maxLength: 6 }), fc.boolean())
  .map(([kind, box, line, bitmap, vertices, flag]) => (canvas) => {
    const { x1, y1, x2, y2 } = line;
    const transparent = flag ? bitmap.pixels[0] : undefined;
    [
      () => canvas.fill(box, 9),
      () => canvas.frame(box, 9),
      () => canvas.plot(x1, y1, 9),
      () => drawLine(canvas, line, 9, flag ? "nearest" : "towardsStart"),
      () => drawRound(canvas, x1, y1, circle(x2), 9, flag),
      () => drawRound(canvas, x1, y1, ellipse(x2, y2), 9, flag),
      () => canvas.put(bitmap, x1, y1, transparent),
      () => canvas.stretch(bitmap, box, transparent),
      () => canvas.stencil(bitmap, x1, y1, 9, transparent),
      () => shadeConvex(canvas, vertices, (u) => u),
      () => polygonSpans(vertices, canvas.clip).forEach(({ left, right, y }) => canvas.span(left, right, y, 9)),
    ][kind]();
  });

/** Draws on the backdrop, at an offset of an otherwise empty segment. */
function drawn(draw: (canvas: Canvas) => void, clip?: Area, offset = 0) {
  memory.fill(SEGMENT * 16 - 16, 0x10020, 0);
  const whole = new Canvas(new MemorySurface(memory, farPointer(SEGMENT, offset), WIDTH, HEIGHT));
  whole.put(backdrop, 0, 0);
  draw(whole.with({ clip }));
  return whole.capture(boundsOf(backdrop)).pixels;
}

const same = (one: Uint8Array, other: Uint8Array) => Buffer.compare(one, other) === 0;

function holds<Values>(title: string, property: fc.IProperty<Values>) {
  test(title, (t) => t.notThrows(() => fc.assert(property, RUNS)));
}

holds(
  "a clip keeps the outside as it was, and changes nothing inside",
  fc.property(steps, nearbyBoxes, (draw, clip) => {
    const free = drawn(draw);
    const expected = mapBitmap(WIDTH, HEIGHT, (x, y) => (contains(clip, x, y) ? free : backdrop.pixels)[y * WIDTH + x]);
    const clipped = drawn(draw, clip);
    const around = [memory.readBytes(SEGMENT * 16 - 16, 16), memory.readBytes(SEGMENT * 16 + WIDTH * HEIGHT, 4096)];
    return same(clipped, expected.pixels) && around.every((bytes) => !bytes.some(Boolean));
  }),
);

holds(
  "a page that wraps round its segment gets the same picture, and nothing beyond the segment is touched",
  fc.property(steps, fc.integer({ min: 0xfa01, max: 0xffff }), (draw, offset) => {
    return same(drawn(draw), drawn(draw, undefined, offset)) && memory.read8(SEGMENT * 16 + 0x10000) === 0;
  }),
);

holds(
  "get then put changes nothing",
  fc.property(nearbyBoxes, (box) => {
    const getThenPut = (canvas: Canvas) => canvas.put(canvas.capture(box), box.left, box.top);
    return same(drawn(getThenPut), backdrop.pixels);
  }),
);

holds(
  "on a blank page XOR draws as copying does, so no pixel is drawn twice",
  fc.property(steps, (draw) => {
    const [copied, toggled] = [RasterOperation.Copy, RasterOperation.Xor].map((operation) =>
      drawn((canvas) => [canvas.fill(canvas.clip, 0), draw(canvas.with({ operation }))]),
    );
    return same(copied, toggled);
  }),
);

holds(
  "an ellipse's outline is closed, and flooding it gives the filled ellipse",
  fc.property(radii, radii, (across, down) => {
    const shape = ellipse(across, down);
    const flooded = drawn((canvas) => {
      drawRound(canvas, 20, 16, shape, 9);
      floodFill(
        canvas,
        20,
        16,
        (colour) => colour !== 9,
        (left, right, y) => canvas.span(left, right, y, 9),
      );
    });
    return (
      shape.outer[0] === across &&
      same(
        flooded,
        drawn((canvas) => drawRound(canvas, 20, 16, shape, 9, true)),
      )
    );
  }),
);

holds(
  "a line joins its ends, and stays within half a pixel of the true one",
  fc.property(fc.record({ x1: nearby, y1: nearby, x2: nearby, y2: nearby }), (line) => {
    const { x1, y1, x2, y2 } = line;
    const length = Math.max(Math.abs(x2 - x1), Math.abs(y2 - y1));
    const visited: number[][] = [];
    traceLine(line, (x, y) => visited.push([x, y]));
    const isClose = ([x, y]: number[]) => 2 * Math.abs((x - x1) * (y2 - y1) - (y - y1) * (x2 - x1)) <= length;
    return (
      visited.length === length + 1 &&
      visited.every(isClose) &&
      `${visited[0]} ${visited[length]}` === `${x1},${y1} ${x2},${y2}`
    );
  }),
);

holds(
  "both polygon fills agree on a triangle",
  fc.property(fc.tuple(vertex, vertex, vertex), (triangle) => {
    const rows = area(0, -10, 0, 60);
    return JSON.stringify(convexSpans(triangle, rows)) === JSON.stringify(polygonSpans(triangle, rows));
  }),
);

const CODECS: [string, (picture: Picture) => Uint8Array, (file: Uint8Array) => Bitmap | TrueColourPicture][] = [
  ["PCX", encodePcx, decodePcx],
  ["BMP", encodeBmp, decodeBmp],
  ["CEL", encodeCel, decodeCel],
  ["PAK", encodeWgtPak, decodeWgtPak],
  ["block", encodeBlock, decodeBlock],
];
const pictures = fc
  .tuple(bitmaps, fc.uint8Array({ minLength: 768, maxLength: 768 }))
  .map(([bitmap, levels]) => ({ ...bitmap, palette: toEightBits(levels) }));

for (const [name, encode, decode] of CODECS) {
  holds(
    `${name}: save then load gives the picture back`,
    fc.property(pictures, (picture) => {
      const loaded = { palette: picture.palette, ...(decode(encode(picture)) as Bitmap) };
      return (
        loaded.width === picture.width && same(loaded.pixels, picture.pixels) && same(loaded.palette, picture.palette)
      );
    }),
  );

  holds(
    `${name}: a damaged file is read or refused with a cause`,
    fc.property(pictures, fc.array(fc.tuple(fc.nat(70), fc.nat(255))), (picture, damage) => {
      const file = encode(picture);
      for (const [at, value] of damage) file[at] = value;
      try {
        return decode(file).width > 0;
      } catch (error) {
        return error instanceof FormatError;
      }
    }),
  );
}

function rgbOf({ pixels, palette }: Pick<Picture, "pixels" | "palette">) {
  return Uint8Array.from({ length: 3 * pixels.length }, (_, at) => palette[3 * pixels[Math.floor(at / 3)] + (at % 3)]);
}

test("quantizing keeps up to 256 colours exactly, and more closely", (t) => {
  const few = Uint8Array.from({ length: 768 }, (_, at) => (at * at) >> 3);
  t.deepEqual(rgbOf(quantize(few)), few);
  const many = mapBitmap(3 * 64, 64, (at, y) => [at, 4 * y, 128][at % 3]).pixels;
  t.true(rgbOf(quantize(many)).every((level, at) => Math.abs(level - many[at]) <= 10));
});

const SAMPLES = shared("formats/samples");

testNeeding(SAMPLES)("every kind of PCX, BMP and CEL sample has its expected colours", (t) => {
  const sha256 = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest("hex");
  for (const [folder, decode] of Object.entries({ pcx: decodePcx, bmp: decodeBmp, cel: decodeCel })) {
    const read = (name: string) => readFileSync(`${SAMPLES.path}/${folder}/${name}`);
    const expectations: Record<string, Record<string, string>> = JSON.parse(read("expected.json").toString());
    for (const [name, { rgbSha256, indexSha256 }] of Object.entries(expectations)) {
      const picture = decode(read(name));
      if (rgbSha256) t.is(sha256("rgb" in picture ? picture.rgb : rgbOf(picture)), rgbSha256, name);
      if (indexSha256) t.is("pixels" in picture && sha256(picture.pixels), indexSha256, name);
    }
  }
});
