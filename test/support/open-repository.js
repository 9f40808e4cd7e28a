import { HASHES } from "../../src/git/hash.ts";
import { parseCommitLinks } from "../../src/git/objects/commit.ts";
import { parseTagLink } from "../../src/git/objects/tag.ts";
import { MODES, parseTree } from "../../src/git/objects/tree.ts";

/** Loads a repository made by real git, as `{objects, graph}`. */
export async function openRepository(repo) {
  const hash = HASHES[repo.git("rev-parse", "--show-object-format")];
  const dump = repo.bytes(["cat-file", "--batch-all-objects", "--batch", "--unordered"]);
  const held = new Map();
  for (let at = 0; at < dump.length; ) {
    const start = dump.indexOf(10, at) + 1;
    const [id, type, size] = dump.toString("latin1", at, start - 1).split(" ");
    held.set(id, { type, data: dump.subarray(start, start + Number(size)), number: held.size });
    at = start + Number(size) + 1;
  }
  const objects = {
    hash,
    info: (id) => held.get(id) && { type: held.get(id).type, size: held.get(id).data.length },
    expand: (prefix, limit) => [...held.keys()].filter((id) => id.startsWith(prefix)).slice(0, limit),
    peel: (id) => (held.get(id).type === "tag" ? objects.peel(parseTagLink(held.get(id).data, hash).target) : id),
    read: async (id) => held.get(id),
    async *stream(id) {
      yield held.get(id).data;
    },
    prefetch: async () => undefined,
  };
  const ids = repo.lines("rev-list", "--all", "--date-order", "--reverse");
  const numbers = new Map(ids.map((id, number) => [id, number]));
  const links = ids.map((id) => parseCommitLinks(held.get(id).data, hash));
  const introduced = (tree, others) => {
    if (others.includes(tree)) return [];
    const before = others.flatMap((id) => parseTree(held.get(id).data, hash));
    const below = parseTree(held.get(tree).data, hash).flatMap(({ mode, name, id }) => {
      const same = before.filter((entry) => entry.name === name && entry.mode === mode).map((entry) => entry.id);
      if (mode === MODES.tree) return introduced(id, same);
      return mode === MODES.submodule || same.includes(id) ? [] : [held.get(id).number];
    });
    return [held.get(tree).number, ...below];
  };
  const lists = [];
  const graph = {
    size: ids.length,
    find: (id) => numbers.get(id),
    id: (commit) => ids[commit],
    parents: (commit) => Uint32Array.from(links[commit].parents, (id) => numbers.get(id)),
    tree: (commit) => links[commit].tree,
    time: (commit) => links[commit].time,
    objectNumber: (id) => held.get(id)?.number,
    introduced: (commit) => {
      lists[commit] ??= Uint32Array.from(introduced(links[commit].tree, Array.from(graph.parents(commit), graph.tree)));
      return lists[commit];
    },
  };
  return { objects, graph };
}
