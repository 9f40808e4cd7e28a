import { Download, Link } from "lucide-react";
import type { ReactNode } from "react";
import { Box, BoxHeader } from "../kit/box.tsx";
import { ButtonLink } from "../kit/button.tsx";
import { CopyButton } from "../kit/copy-button.tsx";
import { type Change, fillAttributes, LatestBar } from "./last-changes.tsx";
import { type Place, pinnedUrl, placeUrl } from "./place.ts";
import { Toolbar } from "./toolbar.tsx";

export interface FileDisplay {
  /** Such as "12 lines" and "340 bytes". */
  readonly facts: readonly string[];
  /** Which way of showing the file this is. Undefined where there is none to choose. */
  readonly showing?: "preview" | "code";
  readonly hasPreview?: boolean;
  readonly content: ReactNode;
}

const SEGMENT =
  "rounded-[5px] border border-transparent px-2.5 py-1 text-xs font-medium text-muted hover:text-ink aria-[current]:border-line aria-[current]:bg-canvas aria-[current]:text-ink";

function Ways({
  place,
  showing,
  hasPreview,
  hasBlame,
}: Pick<FileDisplay, "showing" | "hasPreview"> & { place: Place; hasBlame: boolean }): ReactNode {
  const address = placeUrl(place, "blob");
  return (
    <nav aria-label="File view" className="-ml-2 flex rounded-md bg-inset">
      {hasPreview && (
        <a href={address} aria-current={showing === "preview" ? "page" : undefined} className={SEGMENT}>
          Preview
        </a>
      )}
      <a
        href={hasPreview ? `${address}?plain=1` : address}
        aria-current={showing === "code" ? "page" : undefined}
        className={SEGMENT}
      >
        Code
      </a>
      {hasBlame && (
        <a href={placeUrl(place, "blame")} rel="nofollow" aria-keyshortcuts="b" data-keeps-lines="" className={SEGMENT}>
          Blame
        </a>
      )}
    </nav>
  );
}

interface FilePageProps {
  readonly place: Place;
  readonly latest: Change | null | undefined;
  readonly display: FileDisplay;
  /** Undefined for a submodule, which has no content here. */
  readonly storage: "git" | "lfs" | undefined;
}

export function FilePage({ place, latest, display, storage }: FilePageProps): ReactNode {
  const { facts, showing, hasPreview, content } = display;
  const permalink = pinnedUrl(place, "blob") + (hasPreview && showing === "code" ? "?plain=1" : "");
  return (
    <>
      <Toolbar place={place} view="blob" />
      <Box className="mb-3" {...fillAttributes(place)}>
        <LatestBar place={place} change={latest} />
      </Box>
      <Box>
        <BoxHeader className="top-0 z-10 pr-2 sm:sticky">
          {showing && <Ways place={place} showing={showing} hasPreview={hasPreview} hasBlame={storage === "git"} />}
          <p className="text-xs text-muted max-sm:order-last max-sm:w-full">{facts.join(" · ")}</p>
          <div className="ml-auto flex items-center">
            {storage && (
              <ButtonLink href={placeUrl(place, "raw")} variant="quiet" small>
                Raw
              </ButtonLink>
            )}
            {showing && <CopyButton label="Copy file" from={pinnedUrl(place, "raw")} />}
            {storage && (
              <ButtonLink
                href={`${placeUrl(place, "raw")}?download=1`}
                variant="quiet"
                small
                aria-label="Download"
                title="Download"
                className="px-1.5"
              >
                <Download />
              </ButtonLink>
            )}
            <ButtonLink
              href={permalink}
              variant="quiet"
              small
              aria-label="Permalink"
              title="Permalink (y)"
              aria-keyshortcuts="y"
              data-keeps-lines=""
              className="px-1.5"
            >
              <Link />
            </ButtonLink>
          </div>
        </BoxHeader>
        {content}
      </Box>
    </>
  );
}
