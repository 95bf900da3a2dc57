// Condition: another program holds a port that a test listens on. The first run only shows which ports those are.

import dgram from "node:dgram";
import net from "node:net";
import type { ShippedText } from "../shipped-text.ts";
import type { Blame } from "./condition.ts";
import { networkRecord } from "./no-network.ts";

export interface BoundPort {
  protocol: string;
  port: number;
  /** When it was bound, in milliseconds since 1970. */
  times: number[];
}

export const HELD_PORT = "a port that is taken";

/** The kernel's free ports start here, and so do those that Test::TCP picks at random. */
const FIRST_FREE = 32768;
/** Development servers use these, and macOS itself listens on 5000. */
const OFTEN_TAKEN = [3000, 5000, 8000, 8080];

export const numberOf = ({ port }: BoundPort): RegExp => new RegExp(`\\b${port}\\b`);

/** The ports that the tests in this sandbox bound by a number that may be fixed. */
export function portsBoundIn(root: string, text: ShippedText): BoundPort[] {
  const ports = new Map<string, BoundPort>();
  for (const [protocol = "", port, time] of networkRecord(root).filter(([kind]) => kind !== "refused")) {
    const bound = ports.get(`${protocol} ${port}`) ?? { protocol, port: Number(port), times: [] };
    ports.set(`${protocol} ${port}`, { ...bound, times: [...bound.times.slice(-50), Number(time)] });
  }
  return [...ports.values()].filter((each) => each.port < FIRST_FREE || text.mentions(numberOf(each)));
}

/** Really holds the port on loopback, so a test that looks for a free one finds that out in any way that it likes. */
export async function whileHeld<T>({ protocol, port }: BoundPort, work: () => Promise<T>): Promise<T | undefined> {
  const holder =
    protocol === "udp"
      ? dgram.createSocket("udp4").bind(port, "127.0.0.1")
      : net.createServer((peer) => peer.destroy()).listen(port, "127.0.0.1");
  const isHeld = await new Promise((resolve) => {
    holder.once("listening", () => resolve(true)).on("error", () => resolve(false));
  });
  try {
    return isHeld ? await work() : undefined;
  } finally {
    await new Promise((resolve) => holder.close(resolve));
  }
}

export function heldPort({ protocol, port }: BoundPort): Blame {
  const kind = protocol === "udp" ? "Proto => q{udp}" : "Listen => 9, ReuseAddr => 1";
  const holds = `$s = IO::Socket::INET->new(LocalAddr => q{127.0.0.1:${port}}, ${kind}); exit !!system @ARGV`;
  return {
    code: "needs-fixed-port",
    level: OFTEN_TAKEN.includes(port) ? "warning" : undefined,
    when: `another program holds ${protocol === "udp" ? "UDP " : ""}port ${port}`,
    show: (prove) => `perl -MIO::Socket::INET -e '${holds}' ${prove}`,
  };
}
