import { identify, type Viewer } from "../forge/access.ts";
import type { AppContext } from "./context.ts";

/** Who sent the request. */
export function viewerOf(c: AppContext): Promise<Viewer> {
  const [scheme, value = ""] = c.req.header("authorization")?.split(" ") ?? [];
  return identify(c.env.services, scheme === "Basic" ? Buffer.from(value, "base64").toString().split(":")[1] : value);
}
