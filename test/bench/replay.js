import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

const PASSED_ON = ["content-type", "content-encoding", "git-protocol"];

/** Passes each new request on to `origin`, and answers a repeated one from memory. No server can be faster than that. */
export async function startReplay(origin) {
  const answers = new Map();
  const record = async ({ url, method, headers }, body) => {
    const response = await fetch(origin + url, {
      method,
      headers: Object.entries(headers).filter(([name]) => PASSED_ON.includes(name)),
      body: method === "POST" ? body : undefined,
    });
    return { type: response.headers.get("content-type"), bytes: await response.bytes() };
  };
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    const key = `${request.url} ${body.toString("hex")}`;
    if (!answers.has(key)) answers.set(key, await record(request, body));
    const { type, bytes } = answers.get(key);
    response.writeHead(200, { "content-type": type, "content-length": bytes.length }).end(bytes);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    forget: () => answers.clear(),
    stop: () => server.close(),
  };
}
