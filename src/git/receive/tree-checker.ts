import { compareAt, release } from "../bytes.ts";
import { GitError, quote } from "../errors.ts";
import { checkLimit } from "../limits.ts";
import { NumberList } from "../number-list.ts";
import { entryNameProblem, mayHaveProblem } from "../objects/entry-name.ts";
import { decodeName } from "../objects/name.ts";
import { BLOB, TREE } from "../objects/object.ts";
import { MODES, TreeCursor } from "../objects/tree.ts";
import type { Handle, ObjectSpace } from "./object-space.ts";

/** A tree, and the trees that the commit's parents have at its path. */
interface Comparison {
  readonly tree: Handle;
  readonly before: readonly Handle[];
}

/**
 * Checks a pack's trees and lists what each commit introduced, in one comparison with its parents. An entry that a
 * parent has too needs no check: that parent is either held, and so complete, or is checked in its own turn.
 */
export class TreeChecker {
  /** The links introduced by each commit compared so far, one list after another. */
  readonly introduced = new NumberList();
  readonly #space: ObjectSpace;
  readonly #isChecked: Uint8Array;
  #changedPaths = 0;

  constructor(space: ObjectSpace) {
    this.#space = space;
    this.#isChecked = new Uint8Array(space.pack.sentCount);
  }

  async compareCommit(root: Handle, parentRoots: readonly Handle[]): Promise<void> {
    if (parentRoots.includes(root)) return;
    const space = this.#space;
    const listed = new Set([root]);
    // A tree may stand at exponentially many paths, so each comparison is made once.
    const compared = new Set<string>();
    let level: Comparison[] = [{ tree: root, before: parentRoots }];
    for (let depth = 0; level.length > 0; depth++) {
      checkLimit("treeDepth", depth);
      const trees = level.flatMap(({ tree, before }) => [tree, ...before]);
      if (!trees.every((tree) => space.isSent(tree))) await space.prefetch(trees);
      const next: Comparison[] = [];
      for (const { tree, before } of level) {
        const handles = [tree, ...before];
        const peeked = handles.map((handle) => space.peek(handle));
        const contents = peeked.every((data) => data !== undefined) ? peeked : await this.#readAll(handles);
        const cursors = contents.map((data) => this.#open(data));
        this.#compare(tree, cursors, (entry, older) => {
          space.pack.checkPushLimit("pushChangedPaths", ++this.#changedPaths);
          listed.add(entry);
          if (!older) return;
          const key = `${entry} ${older}`;
          if (!compared.has(key)) next.push({ tree: entry, before: older });
          compared.add(key);
        });
        if (contents !== peeked) release(...contents);
      }
      level = next;
    }
    for (const handle of listed) this.introduced.push(space.link(handle));
  }

  /** Checks the trees that no commit of the pack introduced. */
  async checkRemaining(): Promise<void> {
    const space = this.#space;
    const { table, sentCount } = space.pack;
    for (let tree = 0; tree < sentCount; tree++) {
      if (table.types[tree] !== TREE || this.#isChecked[tree]) continue;
      this.#compare(tree, [this.#open(await space.read(tree))], (entry) => space.link(entry));
    }
  }

  async #readAll(handles: readonly Handle[]): Promise<Uint8Array[]> {
    const contents: Uint8Array[] = [];
    for (const handle of handles) contents.push(await this.#space.read(handle));
    return contents;
  }

  #open(data: Uint8Array): TreeCursor {
    return new TreeCursor(data, this.#space.held.hash);
  }

  /** Reports each entry of the first cursor that no other has; for a folder, with the others' folders of its name. */
  #compare(tree: Handle, [cursor, ...others]: TreeCursor[], onChange: (entry: Handle, older?: Handle[]) => void): void {
    const space = this.#space;
    for (; !cursor.done; cursor.next()) {
      let isUnchanged = false;
      for (const other of others) if (passTwin(other, cursor)) isUnchanged = true;
      if (isUnchanged) continue;
      this.#checkName(tree, cursor);
      if (cursor.mode === MODES.tree) {
        const namesakes = others.filter((other) => !other.done && other.compare(cursor) === 0);
        const [entry, ...older] = [cursor, ...namesakes].map(({ data, idStart }) =>
          space.require(data, idStart, TREE, tree),
        );
        onChange(entry, older);
      } else if (cursor.mode !== MODES.submodule) {
        onChange(space.require(cursor.data, cursor.idStart, BLOB, tree));
      }
    }
    if (space.isSent(tree)) this.#isChecked[tree] = 1;
  }

  #checkName(tree: Handle, cursor: TreeCursor): void {
    if (!mayHaveProblem(cursor.data, cursor.nameStart, cursor.idStart - 1)) return;
    const name = decodeName(cursor.name);
    const problem = entryNameProblem(name, cursor.mode);
    if (problem) throw new GitError(`the entry ${quote(name)} of tree ${this.#space.id(tree)} ${problem}`);
  }
}

/** Moves `other` up to the name of the cursor's entry. If it has that very entry, moves past it and returns true. */
function passTwin(other: TreeCursor, cursor: TreeCursor): boolean {
  for (; !other.done; other.next()) {
    if (other.equals(cursor)) break;
    const order = other.compare(cursor);
    if (order < 0) continue;
    // One mode has several spellings.
    if (order > 0 || other.mode !== cursor.mode) return false;
    if (compareAt(other.data, other.idStart, cursor.data, cursor.idStart, cursor.end - cursor.idStart)) return false;
    break;
  }
  if (other.done) return false;
  other.next();
  return true;
}
