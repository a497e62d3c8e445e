// WGT3D.LIB
import { int, list, outputList, signed16 } from "realmode/host-calls";
import { procedure } from "../context.js";
import { point3d } from "./types.js";

const TICKS_PER_POINT = 80;
/** As many as a segment holds. */
const MOST_POINTS = 6553;

/** Turns a point about each axis in turn: y towards z, z towards x, then x towards y. */
function rotate(point: number[], degrees: readonly number[]): void {
  degrees.forEach((angle, axis) => {
    const [from, to] = [(axis + 1) % 3, (axis + 2) % 3];
    const [cosine, sine] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
    [point[from], point[to]] = [point[from] * cosine - point[to] * sine, point[from] * sine + point[to] * cosine];
  });
}

export const rotationRoutines = {
  winit3d: procedure("Sets all three angles to 0, and each scale factor that is 0 to 1.", [], ({ state, globals }) => {
    state.rotation = [0, 0, 0];
    for (const factor of ["sx", "sy", "sz"] as const) globals[factor] ||= 1;
  }),

  wsetrotation: procedure(
    "Sets the angles about the three axes, in degrees.",
    [int("rx"), int("ry"), int("rz")],
    ({ state }, { rx, ry, rz }) => (state.rotation = [rx, ry, rz]),
  ),

  wrotatepoints: procedure(
    "Rotates and scales `maxpt` points about the origin, moves them, and stores them in `finp`.",
    [list(point3d)("pt"), outputList(point3d)("finp"), int("maxpt")],
    ({ globals, state, session }, { pt, finp, maxpt }) => {
      const origin = [globals.origin_x, globals.origin_y, globals.origin_z];
      const scale = [globals.sx, globals.sy, globals.sz];
      const move = [globals.move_x, globals.move_y, globals.move_z];
      for (let index = 0; index < Math.min(maxpt, MOST_POINTS); index++) {
        const source = pt[index];
        const point = [source.x, source.y, source.z].map((value, axis) => value - origin[axis]);
        rotate(point, state.rotation);
        const [x, y, z] = point.map((value, axis) =>
          signed16(Math.round(value * scale[axis]) + origin[axis] + move[axis]),
        );
        Object.assign(finp[index], { x, y, z, sx: source.sx, sy: source.sy });
        session.charge(TICKS_PER_POINT);
      }
    },
  ),
};
