// Tells a server that has stopped answering from a transfer that is only slow.

import { Socket } from "node:net";

/** The system may hold this much of an upload, and we cannot see it leave. We allow for a slow line meanwhile. */
const BUFFERED_BYTES = 4 << 20;
const SLOWEST_BYTES_A_SECOND = 256 << 10;

export class Silence extends Error {}

// The toolkit's clients take no time limit and report no progress, so we count the bytes of all their connections.
const sockets: Socket[] = [];
Socket.prototype.connect = new Proxy(Socket.prototype.connect, {
  apply(connect, socket, args) {
    sockets.push(socket);
    return Reflect.apply(connect, socket, args);
  },
});

const total = (field: "bytesRead" | "bytesWritten") => sockets.reduce((sum, socket) => sum + (socket[field] ?? 0), 0);

/** Rejects with `Silence` once `work` has moved no byte for `seconds`. The time in which tar runs does not count. */
export function unlessSilent<T>(seconds: number, work: Promise<T>): Promise<T> {
  let [read, written] = [total("bytesRead"), total("bytesWritten")];
  let unanswered = 0;
  let quietSeconds = 0;
  return new Promise((resolve, reject) => {
    const timer = setInterval(() => {
      const [gotten, sent] = [total("bytesRead") - read, total("bytesWritten") - written];
      [read, written] = [read + gotten, written + sent];
      unanswered = gotten ? sent : unanswered + sent;
      const isWorking = gotten > 0 || sent > 0 || process.getActiveResourcesInfo().includes("ProcessWrap");
      quietSeconds = isWorking ? 0 : quietSeconds + 1;
      const allowed = seconds + Math.floor(Math.min(unanswered, BUFFERED_BYTES) / SLOWEST_BYTES_A_SECOND);
      if (quietSeconds < allowed) return;
      clearInterval(timer);
      reject(new Silence(`the server did not answer for ${allowed} s`));
    }, 1000);
    work.then(resolve, reject).finally(() => clearInterval(timer));
  });
}
