// Assembled from command.asm by `npm run assemble`. Do not edit.
export const image = {
  name: "command",
  segment: 0x0,
  origin: 0x100,
  labels: {
    onBreak: 0x107,
    onCriticalError: 0x11c,
    onCommand: 0x11f,
    name: 0x126,
  },
  base64:
    "jMjqAAAA91BTtFHNIYzIOdh1BeoDAAD3W1j5y7ADz4zI6gYAAPcAAAAAAAAAAAA=",
};
