const REPO = "/api/repos/:owner/:repo";
const ORG = "/api/orgs/:org";
const TEAM = `${ORG}/teams/:team`;

async function newUser({ api, unique }) {
  return { user: (await api("POST", "/auth/api/users", { owner: unique() }, "siteAdmin")).owner };
}

async function newCollaborator(scene) {
  const { user } = await newUser(scene);
  return scene.api("PUT", `collaborators/${user}`, {});
}

async function newMember(scene) {
  const { user } = await newUser(scene);
  return scene.api("PUT", `/api/orgs/${scene.org}/members/${user}`, {});
}

async function newOrganization({ api, unique }) {
  return { org: (await api("POST", "/api/orgs", { name: unique() })).name };
}

/** With a member of the organization, and a repository of it. */
async function newTeam(scene) {
  const { api, org, unique } = scene;
  const { name: team } = await api("POST", `/api/orgs/${org}/teams`, { name: unique() });
  const { name } = await api("POST", "/api/repos", { owner: org, name: unique() });
  return { team, name, user: "writer" };
}

const named = ({ unique }) => ({ name: unique() });

export default {
  "GET /auth/api/users": "site-admin",
  "POST /auth/api/users": { needs: "site-admin", body: ({ unique }) => ({ owner: unique() }) },
  "DELETE /auth/api/users": { needs: "site-admin", setup: newUser, query: ({ user }) => ({ owner: user }) },

  "GET /api/user": "token",
  "GET /api/user/tokens": "user",
  "POST /api/user/tokens": { needs: "user", body: named },
  "DELETE /api/user/tokens/:id": {
    needs: "user",
    setup: ({ api }) => api("POST", "/api/user/tokens", { name: "doomed" }).then(({ id }) => ({ id })),
    status: (viewer) => (viewer === "owner" ? 204 : 404),
  },

  "GET /api/repos": "anyone",
  "POST /api/repos": { needs: "signed-in", body: named, status: (viewer) => (viewer === "siteAdmin" ? 422 : 201) },
  [`GET ${REPO}`]: "read",
  [`PATCH ${REPO}`]: { needs: "admin", body: { description: "changed" } },
  [`DELETE ${REPO}`]: { needs: "admin", fresh: true },
  [`GET ${REPO}/collaborators`]: "admin",
  [`GET ${REPO}/collaborators/:user`]: { needs: "admin", params: { user: "reader" } },
  [`PUT ${REPO}/collaborators/:user`]: { needs: "admin", setup: newUser },
  [`DELETE ${REPO}/collaborators/:user`]: { needs: "admin", setup: newCollaborator },

  "POST /api/orgs": { needs: "signed-in", body: named },
  [`GET ${ORG}`]: "anyone",
  [`DELETE ${ORG}`]: { needs: "org-admin", setup: newOrganization },
  [`GET ${ORG}/members`]: "member",
  [`PUT ${ORG}/members/:user`]: { needs: "org-admin", setup: newUser },
  [`DELETE ${ORG}/members/:user`]: { needs: "org-admin", setup: newMember },
  [`GET ${ORG}/teams`]: "member",
  [`POST ${ORG}/teams`]: { needs: "org-admin", body: named },
  [`GET ${TEAM}`]: { needs: "member", setup: newTeam },
  [`DELETE ${TEAM}`]: { needs: "org-admin", setup: newTeam },
  [`GET ${TEAM}/members`]: { needs: "member", setup: newTeam },
  [`PUT ${TEAM}/members/:user`]: { needs: "org-admin", setup: newTeam },
  [`DELETE ${TEAM}/members/:user`]: { needs: "org-admin", setup: newTeam },
  [`GET ${TEAM}/repos`]: { needs: "member", setup: newTeam },
  [`PUT ${TEAM}/repos/:name`]: { needs: "org-admin", setup: newTeam },
  [`DELETE ${TEAM}/repos/:name`]: { needs: "org-admin", setup: newTeam },
};
