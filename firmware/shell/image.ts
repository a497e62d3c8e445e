// Assembled from shell.asm by `npm run assemble`. Do not edit.
export const image = {
  name: "shell",
  segment: 0xf700,
  origin: 0x0,
  labels: {
    start: 0x9,
    break: 0x19,
    command: 0x29,
    callDos: 0x3b,
    step: 0x3d,
    idle: 0x4e,
    resume: 0x51,
  },
  base64:
    "6QYA6RMA6SAA/jgLc2hlbGwuc3RhcnTrJP44C3NoZWxsLmJyZWFr6xT+OA1zaGVsbC5jb21tYW5k6wLNIfv8/jgKc2hlbGwuc3RlcOvv9Ovs" +
    "zw==",
};
