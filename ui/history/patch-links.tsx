import type { ReactNode } from "react";
import { ButtonLink } from "../kit/button.tsx";

export function PatchLinks({ address }: { address: string }): ReactNode {
  return (
    <>
      <ButtonLink href={`${address}.patch`} rel="nofollow" small title="For git am">
        Patch
      </ButtonLink>
      <ButtonLink href={`${address}.diff`} rel="nofollow" small title="For git apply">
        Diff
      </ButtonLink>
    </>
  );
}
