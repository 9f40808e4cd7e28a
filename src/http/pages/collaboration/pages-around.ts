import type { PaginationProps } from "../../../../ui/kit/pagination.tsx";
import { type Query, withQuery } from "../../../../ui/urls.ts";

/** `pageCount` may be a fraction. */
export function pagesAround(
  address: string,
  { page, ...query }: Query & { page: number },
  pageCount: number,
): PaginationProps {
  const urlOf = (number: number): string => withQuery(address, { ...query, page: number > 1 ? number : undefined });
  return { previous: page > 1 ? urlOf(page - 1) : undefined, next: page < pageCount ? urlOf(page + 1) : undefined };
}
