import { once } from "node:events";
import http from "node:http";
import { buffer } from "node:stream/consumers";

/**
 * A server on loopback. `answer` gets { method, url, headers, body } and returns [status, body, headers].
 * `service.intercept(request, proceed)` may stand in front of it; an answer of "cut" drops the connection.
 */
export async function serve(answer) {
  const service = { seen: [], intercept: (_request, proceed) => proceed() };
  const server = http.createServer(async (incoming, outgoing) => {
    const body = await buffer(incoming).catch(() => Buffer.alloc(0));
    const request = {
      method: incoming.method,
      url: new URL(incoming.url, service.url),
      headers: incoming.headers,
      body,
    };
    service.seen.push(request);
    const reply = await service.intercept(request, () => answer(request, service));
    if (reply === "cut") return incoming.socket.destroy();
    const [status, content = "", headers = {}] = reply;
    const isJson = typeof content === "object" && !Buffer.isBuffer(content);
    const bytes = Buffer.from(isJson ? JSON.stringify(content) : content);
    outgoing
      .writeHead(status, {
        "content-type": isJson ? "application/json" : "text/html",
        "content-length": bytes.length,
        ...headers,
      })
      .end(bytes);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  service.url = `http://127.0.0.1:${server.address().port}`;
  service.stop = () => server.close().closeAllConnections();
  return service;
}
