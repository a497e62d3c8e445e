import { connectPlayer } from "./host.js";

connectPlayer();
