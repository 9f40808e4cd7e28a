import type { ReactNode } from "react";
import { classes } from "../kit/classes.ts";

/** The margins of a page's content. `RepoFrame` brings its own. */
export function Page({ narrow, children }: { narrow?: boolean; children: ReactNode }): ReactNode {
  return (
    <div id="content" className={classes("page-width pb-16", narrow ? "max-w-3xl pt-8" : "pt-5")}>
      {children}
    </div>
  );
}
