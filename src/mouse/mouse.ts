import type { VideoBios } from "../bios/video/api.js";
import type { Chipset } from "../devices/chipset.js";
import type { Board } from "../services/board.js";
import type { Mouse } from "./api.js";

export * from "./api.js";

export declare function installMouse(board: Board, chipset: Pick<Chipset, "pic">, video: VideoBios): Mouse;
