import { isIPv6 } from "node:net";
import { RealmodeError } from "../../../base/errors.js";
import { quoted } from "../../../mouse-menus/source.js";

const TELNET_PORT = 23;
const TELNET_TLS_PORT = 992;
const HIGHEST_PORT = 0xffff;
/** s3270 reads prefixes, LU names and even a command to run out of a host's name, so only a name may pass. */
const ADDRESS = /^(?:(?<name>[a-z\d][\w.-]*)|\[(?<numbers>[\da-f:.]+)\])(?::(?<port>\d{1,5}))?$/i;

export interface HostAddress {
  readonly host: string;
  readonly port: number;
  readonly tls: boolean;
}

/** Reads HOST or HOST:PORT. An IPv6 address goes in square brackets. */
export function parseAddress(text: string, tls: boolean): HostAddress {
  const { name, numbers = "", port: digits } = ADDRESS.exec(text)?.groups ?? {};
  const port = Number(digits ?? (tls ? TELNET_TLS_PORT : TELNET_PORT));
  if ((name || isIPv6(numbers)) && port >= 1 && port <= HIGHEST_PORT) return { host: name ?? numbers, port, tls };
  throw new RealmodeError(`${quoted(text)} is not a host; write HOST, HOST:PORT or [IPV6-ADDRESS]:PORT`);
}

export function describeAddress({ host, port }: HostAddress): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}
