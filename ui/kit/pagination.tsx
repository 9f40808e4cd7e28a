import { ChevronLeft, ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { type Query, withQuery } from "../urls.ts";
import { ButtonLink } from "./button.tsx";

export interface PaginationProps {
  /** Addresses, where there are such pages. */
  readonly previous?: string | undefined;
  readonly next?: string | undefined;
  readonly labels?: readonly [previous: string, next: string];
}

/** For a list that takes `?page=`. The rest of `query` is kept. */
export function pagesAround(
  address: string,
  { page, ...query }: Query & { page: number },
  hasMore: boolean,
): PaginationProps {
  const urlOf = (number: number): string => withQuery(address, { ...query, page: number > 1 ? number : undefined });
  return { previous: page > 1 ? urlOf(page - 1) : undefined, next: hasMore ? urlOf(page + 1) : undefined };
}

export function Pagination({ previous, next, labels = ["Previous", "Next"] }: PaginationProps): ReactNode {
  if (!previous && !next) return null;
  return (
    <nav aria-label="Pages" className="mt-4 flex justify-center gap-2">
      {previous && (
        <ButtonLink href={previous} rel="prev">
          <ChevronLeft />
          {labels[0]}
        </ButtonLink>
      )}
      {next && (
        <ButtonLink href={next} rel="next">
          {labels[1]}
          <ChevronRight />
        </ButtonLink>
      )}
    </nav>
  );
}
