import type { Api } from "../endpoint.ts";
import { ownersApi } from "./owners.ts";
import { repositoriesApi } from "./repositories.ts";

export const accountsApis: readonly Api[] = [ownersApi, repositoriesApi];
