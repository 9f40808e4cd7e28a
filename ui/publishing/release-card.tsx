import { FileArchive, Package, Tag, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { byteSize } from "../format.ts";
import { Avatar } from "../kit/avatar.tsx";
import { Badge } from "../kit/badge.tsx";
import { Box, BoxList, BoxRow } from "../kit/box.tsx";
import { Button, ButtonLink } from "../kit/button.tsx";
import { CopyButton } from "../kit/copy-button.tsx";
import { RelativeTime } from "../kit/relative-time.tsx";
import { type RepoName, repoUrl } from "../urls.ts";
import { assetUrl, releaseUrl } from "./urls.ts";

export interface AssetView {
  readonly id: number;
  readonly name: string;
  readonly size: number;
  readonly sha256: string;
}

export interface ReleaseView {
  readonly id: number;
  readonly tag: string;
  readonly name: string;
  readonly author: string | null;
  readonly isPrerelease: boolean;
  readonly isLatest: boolean;
  readonly createdAt: number;
  /** Null for a draft. */
  readonly publishedAt: number | null;
  readonly notes: ReactNode;
  /** Only the start of the notes is given. */
  readonly isCut: boolean;
  readonly assets: readonly AssetView[];
}

interface ReleaseCardProps {
  readonly repo: RepoName;
  readonly release: ReleaseView;
  readonly canWrite: boolean;
  /** On its own page, where its files can be deleted. */
  readonly isAlone?: boolean;
}

const ARCHIVES = ["zip", "tar.gz"];

function AssetRow({
  repo,
  release,
  asset,
  canDelete,
}: Omit<ReleaseCardProps, "canWrite"> & { asset: AssetView; canDelete: boolean }): ReactNode {
  return (
    <BoxRow className="min-h-10 py-1">
      <Package className="text-muted" />
      <a
        href={assetUrl(repo, release.tag, asset.name)}
        rel="nofollow"
        className="quiet-link min-w-0 font-medium wrap-anywhere"
      >
        {asset.name}
      </a>
      <span className="ml-auto flex shrink-0 items-center font-mono text-xs text-muted max-sm:hidden">
        sha256:{asset.sha256.slice(0, 12)}
        <CopyButton label={`Copy the SHA-256 of ${asset.name}`} text={asset.sha256} />
      </span>
      <span className="w-16 shrink-0 text-right text-xs text-muted max-sm:ml-auto">{byteSize(asset.size)}</span>
      {canDelete && (
        <form method="post" action={repoUrl(repo, "releases", release.id, "assets", asset.id, "delete")}>
          <Button variant="quiet" small className="px-1.5" aria-label={`Delete ${asset.name}`} title="Delete">
            <Trash2 />
          </Button>
        </form>
      )}
    </BoxRow>
  );
}

export function ReleaseCard({ repo, release, canWrite, isAlone = false }: ReleaseCardProps): ReactNode {
  const { id, tag, author, publishedAt, assets } = release;
  const isDraft = publishedAt === null;
  const title = release.name || tag;
  const Title = isAlone ? "h1" : "h2";
  return (
    <Box>
      <div className="flex flex-col gap-2 p-4">
        <div className="flex items-start gap-2">
          <div className="flex min-w-0 flex-1 flex-wrap items-center gap-x-2">
            <Title className="min-w-0 text-xl font-semibold tracking-tight wrap-anywhere">
              {isAlone ? (
                title
              ) : (
                <a href={releaseUrl(repo, tag)} className="quiet-link">
                  {title}
                </a>
              )}
            </Title>
            {release.isLatest && <Badge tone="success">Latest</Badge>}
            {release.isPrerelease && <Badge tone="warning">Prerelease</Badge>}
            {isDraft && <Badge>Draft</Badge>}
          </div>
          {canWrite && (
            <ButtonLink href={repoUrl(repo, "releases", id, "edit")} small aria-label={`Edit ${title}`}>
              Edit
            </ButtonLink>
          )}
        </div>
        <p className="flex flex-wrap items-center gap-x-4 gap-y-1 text-muted">
          <span className="flex items-center gap-1.5">
            {author && <Avatar name={author} />}
            <span>
              {author && <span className="font-medium text-ink">{author} </span>}
              {isDraft ? "drafted" : "released"} this <RelativeTime time={publishedAt ?? release.createdAt} />
            </span>
          </span>
          <span className="flex min-w-0 items-center gap-1 wrap-anywhere">
            <Tag />
            {isDraft ? (
              tag
            ) : (
              <a href={repoUrl(repo, "tree", "refs/tags", tag)} className="quiet-link">
                {tag}
              </a>
            )}
          </span>
        </p>
        {release.notes && <div className="mt-2">{release.notes}</div>}
        {release.isCut && (
          <a href={releaseUrl(repo, tag)} className="link self-start">
            Read all of the notes
          </a>
        )}
      </div>
      {(assets.length > 0 || !isDraft) && (
        <BoxList className="border-t" aria-label={`Files of ${title}`}>
          {assets.map((asset) => (
            <AssetRow key={asset.id} repo={repo} release={release} asset={asset} canDelete={canWrite && isAlone} />
          ))}
          {!isDraft && (
            <BoxRow>
              <FileArchive className="text-muted" />
              <span className="text-muted">Source code</span>
              {ARCHIVES.map((format) => (
                <a
                  key={format}
                  href={repoUrl(repo, "archive", "refs/tags", `${tag}.${format}`)}
                  rel="nofollow"
                  className="link"
                >
                  {format}
                </a>
              ))}
            </BoxRow>
          )}
        </BoxList>
      )}
    </Box>
  );
}
