import { discardAssetFiles } from "../forge/publishing/assets.ts";
import { finishFork } from "../forge/publishing/finish-fork.ts";
import { Repository } from "../forge/repository.ts";
import { MINUTE } from "../runtime/timing.ts";
import { DISCARD_ASSET_FILES, FINISH_FORK } from "../storage/repo/publishing/jobs.ts";
import { type Handler, handle } from "./handler.ts";

export const PUBLISHING_HANDLERS: readonly Handler[] = [
  handle(
    FINISH_FORK,
    async ({ services, objectName, payload }) => {
      const fork = await Repository.byId(services, objectName);
      const after = fork && (await finishFork(fork, payload));
      return after === undefined ? undefined : { payload: { ...payload, after }, delay: 0 };
    },
    15 * MINUTE,
  ),
  handle(DISCARD_ASSET_FILES, ({ services, objectName, payload }) =>
    discardAssetFiles(services, objectName, payload.fileIds),
  ),
];
