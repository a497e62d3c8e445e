// Assembled from gate.asm by `npm run assemble`. Do not edit.
export const image = {
  name: "gate",
  segment: 0xf000,
  origin: 0x0,
  labels: {
    signature: 0x0,
    jumpGate: 0x20,
    returnGate: 0x30,
    callGate: 0x40,
    keyWaitLoop: 0x60,
    waitLoop: 0x6f,
    haltForKey: 0x7d,
    haltOnce: 0x8c,
    keyPolled: 0x8f,
    programEnd: 0x9f,
    borrowed: 0xaa,
    entries: 0xb8,
    entered: 0x178,
    interruptReturn: 0x185,
    farReturn: 0x186,
  },
  base64:
    "cmVhbG1vZGUgaG9zdCBjYWxscwABAAAAAAAAAAAAAAD+OAlob3N0LmNhbGwAAAAA/jgLdGFzay5yZXN1bWUAAFWJ5VCLRgKHRgqHRgaJRgKL" +
    "RgSHRgyHRgiJRgRYXevA/jgMaG9zdC5rZXl3YWl0+/T+OAlob3N0LnN0ZXD+OAxob3N0LmtleXdhaXT79Mv+OAxob3N0LmtleXBvbGzL/jgI" +
    "aG9zdC5lbmT+OAtob3N0LmJvcnJvd+i9AOi6AOi3AOi0AOixAOiuAOirAOioAOilAOiiAOifAOicAOiZAOiWAOiTAOiQAOiNAOiKAOiHAOiE" +
    "AOiBAOh+AOh7AOh4AOh1AOhyAOhvAOhsAOhpAOhmAOhjAOhgAOhdAOhaAOhXAOhUAOhRAOhOAOhLAOhIAOhFAOhCAOg/AOg8AOg5AOg2AOgz" +
    "AOgwAOgtAOgqAOgnAOgkAOghAOgeAOgbAOgYAOgVAOgSAOgPAOgMAOgJAOgGAOgDAOgAAP44Cmhvc3QuZW50cnnPyw==",
};
