// A host with every kind of viewer, and repositories for them to try.
import { setTimeout } from "node:timers/promises";
import { Git } from "../support/git.js";
import { Server } from "../support/server.js";

const ADMIN_TOKEN = "the admin token";

let count = 0;
const unique = () => `n${++count}`;

function callerOf(server, tokens, base = "") {
  return async (method, path, body, viewer = "owner") => {
    const address = path.startsWith("/") ? path : `${base}/${path}`.replace(/\/$/, "");
    const answer = await server.api(method, address, { token: tokens[viewer], body });
    if (answer.status >= 400) throw new Error(`${method} ${address} as ${viewer}: ${JSON.stringify(answer.body)}`);
    return answer.body.data;
  };
}

export async function startSite() {
  const server = await Server.start({ AUTH_ADMIN_TOKEN: ADMIN_TOKEN, ALLOW_PRIVATE_TARGETS: "true" });
  const tokens = { siteAdmin: ADMIN_TOKEN };
  const api = callerOf(server, tokens);
  for (const owner of ["owner", "writer", "reader", "stranger"])
    tokens[owner] = (await api("POST", "/auth/api/users", { owner }, "siteAdmin")).token;

  const newToken = (terms) => api("POST", "/api/user/tokens", { name: unique(), ...terms });
  const expiresAt = new Date(Date.now() + 3000);
  tokens.expired = (await newToken({ expires_at: expiresAt })).token;
  const revoked = await newToken();
  await api("DELETE", `/api/user/tokens/${revoked.id}`);
  tokens.revoked = revoked.token;
  tokens.readToken = (await newToken({ scope: "read" })).token;
  await api("POST", "/api/repos", { name: "other" });
  tokens.otherToken = (await newToken({ repository: "other" })).token;
  await api("POST", "/api/orgs", { name: "org" });
  await api("PUT", "/api/orgs/org/members/writer");

  const work = Git.init();
  const main = work.commit({ "README.md": "# Hello\n", "src/a.txt": "a\n" });
  work.git("tag", "v1");
  work.git("checkout", "-q", "-b", "feature");
  const feature = work.commit({ "src/a.txt": "a\nb\n" });
  work.git("checkout", "-q", "main");
  while (Date.now() <= expiresAt) await setTimeout(50);
  return { server, tokens, api, unique, work, main, feature, owner: "owner", org: "org" };
}

export async function withRepository(site, isPrivate) {
  const { server, tokens, work, main, feature } = site;
  const repo = `${isPrivate ? "private" : "public"}-${unique()}`;
  const api = callerOf(server, tokens, `/api/repos/owner/${repo}`);
  const remote = `${server.url.replace("//", `//owner:${tokens.owner}@`)}/owner/${repo}`;
  const push = (...refspecs) => work.git("push", "-q", remote, ...refspecs);
  push("-o", `private=${isPrivate}`, `${main}:refs/heads/main`, `${feature}:refs/heads/feature`, "v1");
  await api("PUT", "collaborators/reader", { permission: "read" });
  await api("PUT", "collaborators/writer", { permission: "write" });
  return { ...site, repo, api, push, branch: "main", ref: "main" };
}
