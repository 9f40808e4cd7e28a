import { ChevronRight, FileDiff as FileDiffIcon } from "lucide-react";
import type { ReactNode } from "react";
import { readableName } from "../../../src/git/objects/name.ts";
import { counted } from "../../format.ts";
import { Box } from "../../kit/box.tsx";
import { EmptyState } from "../../kit/empty-state.tsx";
import { Notice } from "../../kit/notice.tsx";
import { Pagination } from "../../kit/pagination.tsx";
import { Switch } from "../../kit/switch.tsx";
import { diffUrl } from "./diff-url.ts";
import type { DiffChoices, DiffView } from "./diff-view.ts";
import { type DiffProps, FileDiff } from "./file-diff.tsx";
import { LineCounts } from "./line-counts.tsx";

/** The changes between two commits: their statistics, an index of the files, and each file. */
export function Diff(props: DiffProps): ReactNode {
  const { view, address } = props;
  const { choices } = view;
  const urlWith = (changed: Partial<DiffChoices>): string => diffUrl(address, { ...choices, ...changed });
  if (view.totals.files === 0)
    return (
      <Box>
        <EmptyState icon={FileDiffIcon} title="No files changed" />
      </Box>
    );
  const layouts = (["unified", "split"] as const).map((layout) => ({
    label: layout === "split" ? "Split" : "Unified",
    href: urlWith({ layout }),
    isCurrent: layout === choices.layout,
  }));
  return (
    <div className="flex flex-col gap-3">
      <div className="flex items-start justify-between gap-3">
        <FileIndex view={view} />
        <Switch label="Layout of the diff" options={layouts} />
      </div>
      {choices.file !== undefined && (
        <Notice>
          One file is shown.{" "}
          <a href={urlWith({ file: undefined, isWhole: false })} className="link">
            Show all the changes
          </a>
        </Notice>
      )}
      {view.missesFiles && (
        <Notice tone="warning">More files changed than can be listed. Use git in a clone to see them all.</Notice>
      )}
      {view.missesRenames && (
        <Notice tone="neutral">So many files changed that some renames may show as a deletion and an addition.</Notice>
      )}
      {view.files.map((file) => (
        <FileDiff key={file.anchor} {...props} file={file} />
      ))}
      {choices.file === undefined && (
        <Pagination
          previous={choices.page > 1 ? urlWith({ page: choices.page - 1 }) : undefined}
          next={view.hasMore ? urlWith({ page: choices.page + 1 }) : undefined}
          labels={["Previous files", "More files"]}
        />
      )}
    </div>
  );
}

function FileIndex({ view: { files, totals } }: { view: DiffView }): ReactNode {
  return (
    <details className="group/index min-w-0 flex-1">
      <summary className="flex min-h-7 w-fit items-center gap-1">
        <ChevronRight className="text-muted group-open/index:rotate-90" />
        <span>
          <span className="font-medium">{counted(totals.files, "file")} changed</span>
          <span className="text-muted">{totals.isComplete ? ", with " : ", with at least "}</span>
          <span className="whitespace-nowrap text-success">{counted(totals.additions, "addition")}</span>
          <span className="text-muted"> and </span>
          <span className="whitespace-nowrap text-danger">{counted(totals.deletions, "deletion")}</span>
        </span>
      </summary>
      <ul className="mt-1 ml-5">
        {files.map(({ anchor, path, additions, deletions }) => (
          <li key={anchor} className="flex items-center gap-3 py-1">
            <a href={`#${anchor}`} className="quiet-link font-mono text-xs wrap-anywhere">
              {readableName(path)}
            </a>
            <LineCounts additions={additions} deletions={deletions} />
          </li>
        ))}
      </ul>
    </details>
  );
}
