// Assembled from dos.asm by `npm run assemble`. Do not edit.
export const image = {
  name: "dos",
  segment: 0xf000,
  origin: 0x1000,
  labels: {
    boot: 0x1000,
    stopped: 0x100c,
    int21: 0x1010,
    resume: 0x101e,
    idle: 0x102e,
    wake: 0x1040,
    ctrlC: 0x104f,
    criticalError: 0x1067,
    int00: 0x1081,
    int1B: 0x1096,
    int20: 0x10a7,
    int22: 0x10ac,
    int23: 0x10ae,
    int24: 0x10b0,
    ignore: 0x10b2,
    int25: 0x10b3,
    int26: 0x10c7,
    int27: 0x10dc,
    int29: 0x10eb,
    int2F: 0x10fd,
    call5: 0x110e,
    upperCase: 0x112c,
  },
  base64:
    "+v44CGRvcy5ib290+/Tr/P44CGRvcy5jYWxs+5DP/jgKZG9zLnJlc3VtZfuQz80o/jgLZG9zLndhbnRLZXn79Pr+OAhkb3Mud2FrZfuQz/jN" +
    "I/44D2Rvcy5jdHJsQ0Fuc3dlcvuQz80k/jgSZG9zLmNyaXRpY2FsQW5zd2Vy+5DP/jgPZG9zLmRpdmlkZUVycm9y+5DP/jgNZG9zLmN0cmxC" +
    "cmVha8+0AOlk/+v5+cuwA8/+OA9kb3MucmVhZFNlY3RvcnP7y/44EGRvcy53cml0ZVNlY3RvcnP7y4PCD9HasQPT6rgAMekl/1BTVldVtA67" +
    "BwDNEF1fXltYz/44DWRvcy5tdWx0aXBsZXjPVYnlUItGBolGApyPRgZYXfqA+SR3BYjM6ef+sADP/jgNZG9zLnVwcGVyQ2FzZcs=",
};
