import { connect } from "node:net";
import { connect as connectSecurely } from "node:tls";
import type { HostAddress } from "./address.js";

const PATIENCE_MS = 5000;
const CAUSES: Readonly<Record<string, string | undefined>> = {
  ECONNREFUSED: "the connection was refused; check the port, and that the server is running",
  ENOTFOUND: "there is no host of that name",
  ERR_SSL_WRONG_VERSION_NUMBER: "it does not speak TLS; leave out --tls",
};

/** Why s3270 could not connect. Its version 4.1 gives stray bytes in place of the cause, so this tries once more. */
export function diagnose({ host, port, tls }: HostAddress): Promise<string> {
  return new Promise((resolve) => {
    const found = (cause: string): void => {
      socket.destroy();
      resolve(cause);
    };
    const connected = (): void => found("it ended the connection before a 3270 session began");
    const socket = tls ? connectSecurely({ host, port }, connected) : connect({ host, port }, connected);
    socket.setTimeout(PATIENCE_MS, () => found("it does not answer"));
    socket.on("error", ({ code = "", message }: NodeJS.ErrnoException) => found(CAUSES[code] ?? (message || code)));
  });
}
