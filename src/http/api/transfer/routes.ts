import type { Api } from "../endpoint.ts";
import { importsApi } from "./imports.ts";
import { lfsApi } from "./lfs.ts";
import { mirrorsApi } from "./mirrors.ts";

export const transferApis: readonly Api[] = [importsApi, mirrorsApi, lfsApi];
