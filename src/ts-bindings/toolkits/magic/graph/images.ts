// An image is its width and height, each less one, and then each row as one run of bits for each bit of a colour.
import { heightOf, widthOf } from "realmode/engines";
import { mapBitmap, u16 } from "realmode/formats";
import { bytes, SEGMENT_SIZE, word } from "realmode/host-calls";
import { procedure, RESULTS, routine, type Graph } from "./graph.js";
import { boxOf, CORNERS, POSITION } from "./shapes.js";

const HEADER_SIZE = 4;
/** Borland's sizes have this much over. */
const SPARE_SIZE = 2;

class Layout {
  readonly planes: number[];
  readonly size: number;
  private readonly runSize: number;

  constructor(graph: Graph, width: number, height: number) {
    this.planes = Array.from({ length: Math.log2(graph.surface?.colours ?? 2) }, (_, plane) => plane);
    this.runSize = Math.ceil(width / 8);
    const size = this.runSize * this.planes.length * height;
    this.size = size + HEADER_SIZE + SPARE_SIZE < SEGMENT_SIZE ? size : 0;
    if (this.size === 0) graph.report(RESULTS.grError);
  }

  byteOf(x: number, y: number, plane: number): number {
    return (y * this.planes.length + plane) * this.runSize + (x >> 3);
  }
}

const bitOf = (x: number): number => 0x80 >> (x & 7);

export const imageRoutines = {
  ImageSize: routine("The bytes that `GetImage` needs, or 0 from 64 KB up.", CORNERS, word, (graph, corners) => {
    const { size } = new Layout(graph, widthOf(boxOf(corners)), heightOf(boxOf(corners)));
    return size && size + HEADER_SIZE + SPARE_SIZE;
  }),
  GetImage: procedure("Copies a rectangle to memory.", [...CORNERS, bytes()("BitMap")], (graph, values) =>
    graph.paint((painter) => {
      const box = boxOf(values);
      const layout = new Layout(graph, widthOf(box), heightOf(box));
      if (layout.size === 0) return;
      const { width, height, pixels } = painter.canvas.capture(painter.onPage(box));
      const bits = new Uint8Array(layout.size);
      pixels.forEach((colour, at) => {
        const [x, y] = [at % width, Math.floor(at / width)];
        for (const plane of layout.planes) if ((colour >> plane) & 1) bits[layout.byteOf(x, y, plane)] |= bitOf(x);
      });
      values.BitMap.write(0, u16(width - 1, height - 1));
      values.BitMap.write(HEADER_SIZE, bits);
    }),
  ),
  PutImage: procedure(
    "Draws an image with one of the `Put` operations.",
    [...POSITION, bytes()("BitMap"), word("BitBlt")],
    (graph, { X, Y, BitMap, BitBlt }) =>
      graph.paint(({ canvas, origin }) => {
        const [width, height] = [0, 2].map((at) => BitMap.get(at) + (BitMap.get(at + 1) << 8) + 1);
        const layout = new Layout(graph, width, height);
        if (layout.size === 0) return;
        const bits = BitMap.read(HEADER_SIZE, layout.size);
        const bitmap = mapBitmap(width, height, (x, y) =>
          layout.planes.reduce((sum, plane) => sum | (bits[layout.byteOf(x, y, plane)] & bitOf(x) && 1 << plane), 0),
        );
        canvas.with({ operation: BitBlt }).put(bitmap, X + origin.x, Y + origin.y);
      }),
  ),
};
