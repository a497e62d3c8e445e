/** The manual's name for each pointer, and the drawing that it gets. A shape's number is its place here. */
export const DRAWINGS = {
  Arrow: "arrow",
  IBeam: "iBeam",
  Crosshairs: "cross",
  Check: "check",
  Man: "man",
  LFTArrow: "leftArrow",
  RtArrow: "rightArrow",
  Glove: "glove",
  Sight: "sight",
  Wires: "wires",
  Eyes: "eyes",
  Block1: "block1",
  Block2: "block2",
  Block3: "block3",
  Block4: "block4",
  Boxdraw: "boxDraw",
  Circle: "circle",
  Croshair: "fineCross",
  Face1: "face",
  Finger: "sideFinger",
  Ghsteyes: "ghostEyes",
  Groucho: "disguise",
  Linitup: "linedUp",
  Myarrow: "myArrow",
  Pencil: "pencil",
  Thefingr: "upFinger",
  UpArrow: "upArrow",
  Yes: "yes",
  Lineup: "lineUp",
} as const;

export const SHAPES = Object.fromEntries(Object.keys(DRAWINGS).map((name, index) => [name, index])) as Readonly<
  Record<keyof typeof DRAWINGS, number>
>;
