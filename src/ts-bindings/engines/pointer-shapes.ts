import type { PointerShape } from "./pointer.js";

// Each sheet names its drawings in its first row. "#" is ink; "@" is the hot spot with ink, and "+" without.
const SHEETS = [
  `
arrow      |myArrow    |leftArrow  |rightArrow |upArrow    |iBeam      |check      |yes        |
@          |@######    |           |           |     @     |  ### ###  |          #|          #|
##         |#####      |    #      |      #    |    ###    |     #     |         ##|         ##|
###        |####       |   ##      |      ##   |   #####   |     #     |        ## |#       ###|
####       |#####      |  ###      |      ###  |  #######  |     #     |       ##  |##     ### |
#####      |## ###     | ##########|########## | ######### |     #     |#     ##   |###   ###  |
######     |#   ###    |@##########|##########@|    ###    |     @     |##   ##    | ### ###   |
#######    |#    ###   | ##########|########## |    ###    |     #     | ## ##     |  #####    |
####       |      ###  |  ###      |      ###  |    ###    |     #     |  ###      |   #@#     |
#  ##      |       ### |   ##      |      ##   |    ###    |     #     |   @       |    #      |
   ##      |        ## |    #      |      #    |    ###    |     #     |           |           |
    ##     |           |           |           |    ###    |  ### ###  |           |           |`,
  `
cross      |fineCross  |sight      |wires      |circle     |lineUp     |linedUp    |hourglass  |
     #     |     #     |   #####   |#         #|   #####   |     #     |           |###########|
     #     |     #     |  #  #  #  | #       # |  #     #  |     #     |           | #       # |
     #     |     #     | #   #   # |  #     #  | #       # |     #     |#         #|  #######  |
     #     |     #     |#         #|   #   #   |#         #|     #     |#         #|   #####   |
     #     |           |#         #|    # #    |#         #|     #     |#         #|    ###    |
#####@#####|#### + ####|###  @  ###|     @     |#    +    #|     #     |#####@#####|     @     |
     #     |           |#         #|    # #    |#         #|     #     |#         #|    # #    |
     #     |     #     |#         #|   #   #   |#         #|     #     |#         #|   # # #   |
     #     |     #     | #   #   # |  #     #  | #       # |     #     |#         #|  #  #  #  |
     #     |     #     |  #  #  #  | #       # |  #     #  |     #     |           | # ##### # |
     #     |     #     |   #####   |#         #|   #####   |#####@#####|           |###########|`,
  `
hand       |glove      |sideFinger |upFinger   |pencil     |man        |face       |disguise   |
   @#      |    @ #    |           |    @#     |        ## |    #@#    |   #####   |####   ####|
   ##      |  # # # #  |           |    ##     |       ####|    ###    |  #     #  |           |
   ##      |  # # # #  | #########@|    ##     |      # ###|    ###    | #       # |#### # ####|
   ## # #  |  # # # #  |###########|    ##     |     #   # |     #     |#  #   #  #|#  #####  #|
   ####### |  #######  |######     | ## ## ##  |    #   #  | ######### |#         #|#### @ ####|
## ########|# #######  |#######    |########## |   #   #   |    ###    |#    @    #|    ###    |
###########|#########  |######     |########## |  #   #    |    ###    |# #     # #|    ###    |
 ##########| ########  |#######    |########## | #   #     |    # #    |#  #####  #|  #######  |
  ######## |  ######   | #####     | ########  | ## #      |   #   #   | #       # | #### #### |
   ####### |           |           |  ######   | ###       |   #   #   |  #     #  |           |
   ####### |  ######   |           |  ######   |@          |  ##   ##  |   #####   |           |`,
  `
eyes       |ghostEyes  |block1     |block2     |block3     |block4     |boxDraw    |
 ###   ### |           |@##        |@####      |@#######   |@##########|@##########|
#   # #   #|#         #|###        |#####      |########   |###########|#         #|
#   # #   #|###     ###|###        |#####      |########   |###########|#         #|
# ###+# ###|#### + ####|           |#####      |########   |###########|#         #|
# ### # ###| ###   ### |           |#####      |########   |###########|#         #|
 ###   ### |           |           |           |########   |###########|#         #|
           |           |           |           |########   |###########|#         #|
           |           |           |           |########   |###########|#         #|
           |           |           |           |           |###########|#         #|
           |           |           |           |           |###########|#         #|
           |           |           |           |           |###########|###########|`,
];

const SIZE = 16;
const ALL_BITS = 0xffff;

/** The drawing sits one pixel in, to leave room for a black outline. */
function shapeOf(rows: readonly string[]): PointerShape {
  const bitsOf = (row = ""): number => parseInt(` ${row}`.padEnd(SIZE).replace(/[#@]/g, "1").replace(/\D/g, "0"), 2);
  const ink = Array.from({ length: SIZE }, (_, y) => bitsOf(rows[y - 1]));
  const screenMask = ink.map((row, y) => {
    const near = row | (ink[y - 1] ?? 0) | (ink[y + 1] ?? 0);
    return ~(near | (near << 1) | (near >> 1)) & ALL_BITS;
  });
  const hotRow = rows.findIndex((row) => /[@+]/.test(row));
  return { hotX: rows[hotRow].search(/[@+]/) + 1, hotY: hotRow + 1, masks: [...screenMask, ...ink] };
}

/** One of the drawings above. */
export function pointerShape(name: string): PointerShape {
  for (const sheet of SHEETS) {
    const [names, ...rows] = sheet.split("\n").flatMap((row) => (row === "" ? [] : [row.split("|")]));
    const column = names.findIndex((own) => own.trim() === name);
    if (column >= 0) return shapeOf(rows.map((row) => row[column]));
  }
  throw new RangeError(`no pointer is drawn under the name ${name}`);
}
