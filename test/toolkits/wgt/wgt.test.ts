import "./kit.js";
import "./drawing.js";
import "./files.js";
import "./input.js";
import "./programs.js";
