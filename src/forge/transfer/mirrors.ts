import { intervalOfPushMirror, type Mirror, type MirrorDirection } from "../../storage/repo/transfer/mirrors.ts";
import type { Viewer } from "../access.ts";
import type { Repository } from "../repository.ts";
import { checkDownstream, checkUpstream } from "./check-remote.ts";
import { type GivenAddress, parseAddress } from "./remote-address.ts";

export const DEFAULT_INTERVAL_MINUTES = 60;

export interface WantedMirror extends GivenAddress {
  readonly direction: MirrorDirection;
  readonly intervalMinutes?: number | undefined;
}

/** Its first sync begins at once. */
export async function addMirror(repository: Repository, viewer: Viewer, wanted: WantedMirror): Promise<Mirror> {
  const { services, hash, stores } = repository;
  const isPull = wanted.direction === "pull";
  if (!isPull && wanted.intervalMinutes !== undefined) throw intervalOfPushMirror();
  const address = parseAddress(wanted, services.settings);
  await (isPull ? checkUpstream : checkDownstream)(services, address, hash);
  const intervalMinutes = isPull ? (wanted.intervalMinutes ?? DEFAULT_INTERVAL_MINUTES) : null;
  return stores.mirrors.add(wanted.direction, { ...address, intervalMinutes, actor: viewer.name });
}
