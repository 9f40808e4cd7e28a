// Who may take a fork's branch into a pull request. That shows its commits, now and to come, to the target's readers.
import { Refusal } from "../../runtime/refusal.ts";
import type { Pull } from "../../storage/repo/collaboration/model.ts";
import { openRepository, type RepoPath } from "../open-repository.ts";
import type { Repository } from "../repository.ts";
import type { Participant } from "./participant.ts";

/** Anyone may propose what is public. What is private takes someone who may write to it. */
export async function openSource({ viewer, repository }: Participant, path: RepoPath | undefined): Promise<Repository> {
  if (!path) return repository;
  const source = await openRepository(repository.services, viewer, path, "read");
  if (source.info.id === repository.info.id) return repository;
  if (source.info.isPrivate && !source.allows("admin"))
    throw new Refusal(
      403,
      `${path.owner}/${path.name} is private: only those who may write to it can propose its branches`,
    );
  return source;
}

/** The fork is found by its id if it still has one here, since its name may have changed. */
export async function reopenSource(participant: Participant, { pull: { fork } }: Pull): Promise<Repository> {
  const current = fork?.id ? await participant.repository.services.repo(fork.id).info.find() : undefined;
  return openSource(participant, current ?? fork ?? undefined);
}
