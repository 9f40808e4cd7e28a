import { compareAt } from "../bytes.ts";
import type { ObjectId } from "../hash.ts";
import { encodeName } from "../objects/name.ts";
import type { ObjectStore } from "../objects/object-store.ts";
import { MODES, TreeCursor, type TreeEntry } from "../objects/tree.ts";
import { splitPath } from "./path.ts";

/** The entry called `name` in one tree, found without parsing the others. */
export async function findName(objects: ObjectStore, tree: ObjectId, name: string): Promise<TreeEntry | undefined> {
  const { data } = await objects.read(tree);
  const wanted = encodeName(`${name}\0`);
  for (const cursor = new TreeCursor(data, objects.hash); !cursor.done; cursor.next()) {
    const { nameStart, idStart } = cursor;
    if (idStart - nameStart === wanted.length && compareAt(data, nameStart, wanted, 0, wanted.length) === 0)
      return { mode: cursor.mode, name, id: cursor.id };
  }
  return undefined;
}

/** The entry at `path`. The empty path gives the root itself, with an empty name. */
export async function findPath(objects: ObjectStore, root: ObjectId, path: string): Promise<TreeEntry | undefined> {
  let entry: TreeEntry | undefined = { mode: MODES.tree, name: "", id: root };
  for (const name of splitPath(path)) {
    if (entry?.mode !== MODES.tree) return undefined;
    entry = await findName(objects, entry.id, name);
  }
  return entry;
}
