import { quote } from "../../git/errors.ts";
import { Refusal } from "../../runtime/refusal.ts";
import { mayChange, type Pull } from "../../storage/repo/collaboration/model.ts";
import type { NewPull, PullChanges } from "../../storage/repo/collaboration/pulls.ts";
import type { RepoPath } from "../open-repository.ts";
import type { Repository } from "../repository.ts";
import { openSource, reopenSource } from "./forks.ts";
import { withKnownPeople } from "./issues.ts";
import type { Participant } from "./participant.ts";
import { proposalOf } from "./proposal.ts";
import { consentOf, deliverHead, requireTip, type Tip } from "./source.ts";
import { untilSettled } from "./until-settled.ts";

/** `from` is the fork that has the source branch, if the repository itself does not. */
export async function openPull(participant: Participant, asked: NewPull, from?: RepoPath): Promise<Pull> {
  const { repository, actor } = participant;
  const [origin, draft] = await Promise.all([openSource(participant, from), withKnownPeople(repository, asked)]);
  return untilSettled(async () => {
    const [source, target] = await requireProposal(origin, repository, draft);
    const consent = consentOf(source.repository, target.repository);
    return deliverHead(target.repository, source, { former: undefined, actor: actor.name }, (delivery) =>
      repository.stores.pulls.open(actor, draft, consent, delivery),
    );
  });
}

export async function editPull(participant: Participant, number: number, asked: PullChanges): Promise<Pull> {
  const { repository, actor } = participant;
  const issue = await repository.stores.pulls.get(number);
  if (!mayChange(actor, issue))
    throw new Refusal(403, `only its author and people with write access can change #${number}`);
  const changes = await withKnownPeople(repository, asked, issue);
  if (changes.state === "open") await reopenPull(participant, number);
  return repository.stores.pulls.edit(number, actor, changes);
}

function reopenPull(participant: Participant, number: number): Promise<Pull> {
  const { repository, actor } = participant;
  return untilSettled(async () => {
    const issue = await repository.stores.pulls.get(number);
    if (issue.state === "open") return issue;
    if (issue.state === "merged") throw new Refusal(409, `#${number} is merged, and cannot be reopened`);
    const [source, target] = await requireProposal(await reopenSource(participant, issue), repository, issue.pull);
    const consent = consentOf(source.repository, target.repository);
    return deliverHead(target.repository, source, { former: issue.pull.head, actor: actor.name }, (delivery) =>
      repository.stores.pulls.reopen(number, actor, consent, delivery),
    );
  });
}

/** The tips of two branches between which there is something to merge. */
async function requireProposal(
  origin: Repository,
  repository: Repository,
  { sourceBranch, targetBranch }: Pick<NewPull, "sourceBranch" | "targetBranch">,
): Promise<[source: Tip, target: Tip]> {
  // The target is read last, so that within one repository its snapshot holds both tips.
  const source = await requireTip(origin, sourceBranch, "source");
  const target = await requireTip(repository, targetBranch, "target");
  const { commits, pair } = await proposalOf(source, target);
  const [from, to] = [sourceBranch, targetBranch].map(quote);
  if (!pair) throw new Refusal(422, `${from} and ${to} share no history`);
  if (commits.length === 0) throw new Refusal(422, `there is nothing to merge: ${to} has every commit of ${from}`);
  return [source, target];
}
