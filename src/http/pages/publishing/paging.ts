import { z } from "zod";
import type { PaginationProps } from "../../../../ui/kit/pagination.tsx";
import { withQuery } from "../../../../ui/urls.ts";
import type { AppContext } from "../../context.ts";
import { PageNumber, readQuery } from "../history/query.ts";

export interface Paging {
  readonly window: { readonly offset: number; readonly limit: number };
  links(total: number): PaginationProps;
}

export function readPaging(c: AppContext, limit: number): Paging {
  const { page } = readQuery(c, z.object({ page: PageNumber }));
  const urlOf = (number: number): string => withQuery(c.req.path, { page: number > 1 ? number : undefined });
  return {
    window: { offset: (page - 1) * limit, limit },
    links: (total) => ({
      previous: page > 1 ? urlOf(page - 1) : undefined,
      next: page * limit < total ? urlOf(page + 1) : undefined,
    }),
  };
}
