import type { Sink } from "../git/bytes.ts";
import { Refusal } from "../runtime/refusal.ts";
import { unlessStalled } from "../runtime/stall.ts";
import type { AppContext } from "./context.ts";

function clientGone(): never {
  throw new Refusal(408, "the client stopped reading");
}

/**
 * Answers with what `produce` writes. The response begins with its second write: until then an error can
 * still become a status, and an answer of one write is sent whole, with its length.
 */
export function streamed(
  c: AppContext,
  headers: Record<string, string>,
  produce: (sink: Sink) => Promise<void>,
): Promise<Response> {
  const response = Promise.withResolvers<Response>();
  let first: Uint8Array | undefined;
  let writer: WritableStreamDefaultWriter | undefined;
  let isGone = false;

  const send = async (to: WritableStreamDefaultWriter, bytes: Uint8Array): Promise<void> => {
    if (isGone) clientGone();
    await unlessStalled(to.write(bytes), clientGone).catch(() => {
      isGone = true;
      clientGone();
    });
  };
  const sink: Sink = async (bytes) => {
    if (!writer) {
      if (!first) {
        first = new Uint8Array(bytes);
        return;
      }
      const { readable, writable } = new IdentityTransformStream();
      writer = writable.getWriter();
      c.set("streaming", work);
      response.resolve(new Response(readable, { headers }));
      await send(writer, first);
      first = undefined;
    }
    await send(writer, bytes);
  };

  const work: Promise<void> = Promise.resolve(sink)
    .then(produce)
    .then(() => (writer ? writer.close() : response.resolve(new Response(first, { headers }))))
    .catch((error: unknown) => {
      if (!writer) return response.reject(error);
      writer.abort(error).catch(() => undefined);
      if (!isGone) throw error;
    });
  // Also while the client is there: if it goes, the work must still reach its clean-up.
  c.env.services.waitUntil(work);
  return response.promise;
}
