import { mkdirSync } from "node:fs";
import { Git } from "../support/git.js";
import { HttpBackend } from "../support/http-backend.js";

/** `git http-backend`, keeping each push as a pack and never pausing to collect. */
export async function startCGit() {
  const backend = await HttpBackend.start();
  return {
    name: "C git",
    root: backend.root,
    stop: () => backend.stop(),
    newUrl(name) {
      const url = `${backend.url}/${name}`;
      mkdirSync(backend.directoryOf(url));
      const repo = new Git(backend.directoryOf(url));
      repo.git("init", "-q", "--bare", "--template=");
      repo.git("config", "receive.unpackLimit", "1");
      repo.git("config", "receive.autogc", "false");
      return url;
    },
  };
}
