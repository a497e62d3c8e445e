// WGT3D.LIB
import { declarations, int, list, long, outputList, record, shape, signed16, variable } from "realmode/host-calls";
import type { GlobalsOf, Wgt } from "../context.js";
import { statePart, type StateOf } from "../state.js";

export const point3d = record("point3d", { x: int, y: int, z: int, sx: int, sy: int });

export const rotationVariables = {
  sx: variable("`wrotatepoints` multiplies x by this, after rotating.", long),
  sy: variable("`wrotatepoints` multiplies y by this, after rotating.", long),
  sz: variable("`wrotatepoints` multiplies z by this, after rotating.", long),
  move_x: variable("`wrotatepoints` adds this to x, last of all.", int),
  move_y: variable("`wrotatepoints` adds this to y, last of all.", int),
  move_z: variable("`wrotatepoints` adds this to z, last of all.", int),
  origin_x: variable("The x of the point that `wrotatepoints` turns about.", int),
  origin_y: variable("The y of the point that `wrotatepoints` turns about.", int),
  origin_z: variable("The z of the point that `wrotatepoints` turns about.", int),
};

/** In degrees, about x, y and z. */
export const rotationState = statePart({ rotation: shape.fixedList(shape.signedWord, 3) }, () => ({
  rotation: [0, 0, 0],
}));
type RotationWgt = Wgt<GlobalsOf<typeof rotationVariables>, StateOf<typeof rotationState>>;

const { procedure } = declarations<RotationWgt>();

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
