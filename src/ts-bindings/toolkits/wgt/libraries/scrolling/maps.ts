// WGTSCROL.LIB: map files.
import { saveFile } from "realmode/engines";
import { checkWgtMapSize, decodeWgtMap, encodeWgtMap, MAP_TILE_TYPES, MOST_MAP_OBJECTS } from "realmode/formats";
import { byte, bytes, clamp, declarations, int, nothing, nullable, outputList, text } from "realmode/host-calls";
import { wgtmap } from "../../types.js";
import { currentwindow, isWindowNumber, scrollsprite, type ScrollWgt } from "./scroll-windows.js";

const { calling, task } = declarations<ScrollWgt>();

const tiletypes = nullable(outputList(int))("tiletypes");
const wobjects = nullable(outputList(scrollsprite))("wobjects");

export const mapRoutines = {
  wloadmap: task(
    "Loads a window's map, with its 256 tile types and its objects; either array may be null. Gives null on failure.",
    [currentwindow, text("mapfile"), tiletypes, wobjects],
    wgtmap,
    function* (wgt, { currentwindow: number, mapfile, tiletypes, wobjects }) {
      if (!isWindowNumber(number)) return wgt.session.fail(`there is no window ${number}`, 0);
      const map = yield* wgt.load(mapfile, decodeWgtMap);
      const pointer = map && (yield* wgt.storeFile(mapfile, map.tiles));
      if (!pointer) return 0;
      wgt.state.maps[number] = pointer;
      wgt.globals.mapwidth[number] = map.width;
      wgt.globals.mapheight[number] = map.height;
      if (tiletypes) map.types.forEach((type, tile) => (tiletypes[tile] = type));
      if (wobjects) map.objects.forEach((object, index) => (wobjects[index] = object));
      return pointer;
    },
  ),

  wsavemap: task(
    "Saves tiles, as many as the window's `mapwidth` and `mapheight` say, with their types and `numobj` objects.",
    [currentwindow, text("filename"), bytes(byte).far("savemap"), tiletypes, wobjects, int("numobj")],
    nothing,
    function* ({ session, globals }, { currentwindow, filename, savemap, tiletypes, wobjects, numobj }) {
      const [width, height] = [globals.mapwidth[currentwindow], globals.mapheight[currentwindow]];
      yield* saveFile(session, filename, () => {
        checkWgtMapSize(width, height);
        const types = Array.from({ length: MAP_TILE_TYPES }, (_, tile) => tiletypes?.[tile] ?? 0);
        const objects = wobjects
          ? Array.from({ length: clamp(numobj, 0, MOST_MAP_OBJECTS) }, (_, at) => wobjects[at])
          : [];
        return encodeWgtMap({ width, height, tiles: savemap.read(0, width * height), types, objects });
      });
    },
  ),

  wfreemap: calling("Frees a map.", [wgtmap("mymap")], nothing, function* (wgt, { mymap }) {
    wgt.state.maps = wgt.state.maps.map((map) => (map === mymap ? 0 : map));
    yield* wgt.free(mymap);
  }),
};
