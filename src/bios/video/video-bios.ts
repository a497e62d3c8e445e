import type { Board } from "../../services/board.js";
import type { VideoAdapter } from "../../vga/display.js";
import type { VideoBios } from "./api.js";

export type * from "./api.js";

/** Loads the video ROM and connects INT 10h. POST then calls `reset`, after it has filled the vector table. */
export declare function installVideoBios(board: Board, adapter: VideoAdapter): VideoBios;
