import type { Api } from "../endpoint.ts";
import { lfsApi } from "./lfs.ts";

export const transferApis: readonly Api[] = [lfsApi];
