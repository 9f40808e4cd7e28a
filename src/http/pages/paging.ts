import { z } from "zod";
import { type PaginationProps, pagesAround } from "../../../ui/kit/pagination.tsx";
import type { Query } from "../../../ui/urls.ts";
import type { AppContext } from "../context.ts";
import { PageNumber, readQuery } from "./query.ts";

export interface Paging {
  readonly window: { readonly offset: number; readonly limit: number };
  /** `query` holds the list's filters. */
  links(total: number, query?: Query): PaginationProps;
}

export function readPaging(c: AppContext, limit: number, address = c.req.path): Paging {
  const { page } = readQuery(c, z.object({ page: PageNumber }));
  return {
    window: { offset: (page - 1) * limit, limit },
    links: (total, query) => pagesAround(address, { ...query, page }, page * limit < total),
  };
}
