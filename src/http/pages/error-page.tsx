import { STATUS_CODES } from "node:http";
import { ErrorPage } from "../../../ui/shell/error-page.tsx";
import { ANONYMOUS } from "../../forge/access.ts";
import type { AppContext } from "../context.ts";
import { failureHeaders, failureOf } from "../errors.ts";
import { viewerOf } from "../viewer.ts";
import { documentHtml, htmlResponse } from "./render.tsx";

export async function pageError(error: unknown, c: AppContext): Promise<Response> {
  const failure = failureOf(c, error);
  const { status, message } = failure;
  // The error may be that the viewer could not be identified.
  const viewer = await viewerOf(c).catch(() => ANONYMOUS);
  const title = STATUS_CODES[status] ?? "Error";
  const isAnonymous = viewer.name === null;
  const page = (
    <ErrorPage status={status} title={title} message={message} isAnonymous={isAnonymous} repo={c.get("repoFrame")} />
  );
  return htmlResponse(c, documentHtml(viewer, { title }, page), { status, headers: failureHeaders(failure) });
}
