import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Git } from "../../test/support/git.js";
import { refNameProblem } from "./refs.ts";

test("ref names are judged as git check-ref-format judges them", () => {
  const repo = new Git();
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom("a", "b", "/", "é", "-", "@", "#"), weight: 4 },
    fc.constantFrom(..."./ ~^:?*[\\{\x7f\t", ".lock"),
  );
  const property = fc.property(fc.array(piece, { maxLength: 5 }), (pieces) => {
    const name = `refs/heads/${pieces.join("")}`;
    expect(refNameProblem(name) === undefined).toBe(repo.attempt("check-ref-format", name).status === 0);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each(["HEAD", "config", "refs/stash", "refs//a", "refs/heads/\udce9", `refs/heads/${"a".repeat(1020)}`])(
  "%j is refused",
  (name) => {
    expect(refNameProblem(name)).toBeDefined();
  },
);
