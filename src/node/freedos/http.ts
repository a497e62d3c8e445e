// Node 20's fetch knows nothing of proxies, so the one download goes through node:http.
import { HttpProxyAgent } from "http-proxy-agent";
import { HttpsProxyAgent } from "https-proxy-agent";
import { get as getPlain, type IncomingMessage } from "node:http";
import { get as getSecure, type RequestOptions } from "node:https";
import { BlockList, isIP } from "node:net";
import { checkServerIdentity } from "node:tls";

export type Environment = Readonly<Record<string, string | undefined>>;

const MOST_REDIRECTS = 5;

/** Without the brackets of an IPv6 address. */
function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, "");
}

function isInRange(host: string, range: string): boolean {
  const [network, bits] = range.split("/");
  if (!isIP(host) || isIP(network) !== isIP(host) || !/^\d+$/.test(bits)) return false;
  const [family, width] = isIP(host) === 6 ? (["ipv6", 128] as const) : (["ipv4", 32] as const);
  const list = new BlockList();
  list.addSubnet(network, Math.min(Number(bits), width), family);
  return list.check(host, family);
}

/** An entry of NO_PROXY is "*", a domain with all below it, an address or a range; it may name a port. */
function isExempt(url: URL, entry: string): boolean {
  const [host, port] = [hostOf(url), url.port || (url.protocol === "https:" ? "443" : "80")];
  if (entry === "*" || entry === host || isInRange(host, entry)) return true;
  const [, domain, onlyPort] = /^\*?\.?\[?(.*?)\]?(?::(\d+))?$/.exec(entry) ?? [];
  const portMatches = !onlyPort || onlyPort === port;
  return portMatches && domain !== "" && (host === domain || host.endsWith(`.${domain}`));
}

/** As curl chooses: the scheme's own variable before ALL_PROXY, and lower case before upper. */
export function proxyFor(url: URL, environment: Environment): URL | undefined {
  const variable = (name: string): string => environment[name] || environment[name.toUpperCase()] || "";
  const name = [`${url.protocol.slice(0, -1)}_proxy`, "all_proxy"].find(variable);
  const exemptions = variable("no_proxy")
    .toLowerCase()
    .split(/[\s,]+/);
  if (!name || exemptions.some((entry) => isExempt(url, entry))) return undefined;
  const address = variable(name).includes("://") ? variable(name) : `http://${variable(name)}`;
  if (/^https?:/i.test(address) && URL.canParse(address)) return new URL(address);
  // The value is not shown, since it may hold a password.
  throw new Error(`${name.toUpperCase()} is not the address of an HTTP proxy`);
}

function request(url: URL, environment: Environment, signal: AbortSignal): Promise<IncomingMessage> {
  const proxy = proxyFor(url, environment);
  const [get, Agent] = url.protocol === "https:" ? [getSecure, HttpsProxyAgent] : [getPlain, HttpProxyAgent];
  const route = proxy ? ` (through the proxy ${proxy.host})` : "";
  const options: RequestOptions = {
    agent: proxy ? new Agent(proxy, { signal }) : false,
    signal,
    // Through a tunnel, the agent would check a numeric address's certificate against "localhost".
    checkServerIdentity: (_, certificate) => checkServerIdentity(hostOf(url), certificate),
  };
  return new Promise((resolve, reject) => {
    const fail = (error: NodeJS.ErrnoException): void => reject(new Error((error.message || error.code) + route));
    signal.addEventListener("abort", () => fail(signal.reason as Error));
    get(url, options, (response) => {
      const { statusCode = 0, headers } = response;
      if (statusCode === 200 || (statusCode >= 300 && statusCode < 400 && headers.location)) return resolve(response);
      fail(new Error(`the server answers ${statusCode}`));
    }).on("error", fail);
  });
}

/** Gives the body at an address, following redirects. */
export async function httpGet(
  address: string,
  environment: Environment,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  let url = new URL(address);
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await request(url, environment, signal);
    if (response.statusCode === 200) return response;
    response.destroy();
    url = new URL(response.headers.location ?? "", url);
  }
  throw new Error("the server redirects in a circle");
}
