// The finding codes for what a change did.

import { defineCodes } from "./entry.ts";

export const CHANGE_CODES = defineCodes({
  "broken-by-change": {
    level: "error",
    title: "Broken by this edit",
    meaning:
      "A test file or the build fails with this edit, and passes when it is reverted. It is a notice where the search could not narrow the change down to a few edits.",
    why: "The failed assertion shows where a wrong value was noticed, but not which code produced it.",
    example: "-    return $total / @_;\n+    return $total / $#_;",
    hint: "Fix the edit. If it does what you meant, update what depends on the old behaviour.",
  },
  "failed-before-change": {
    level: "notice",
    title: "Fails without this change too",
    meaning: "A test file or the build also fails when every edit of the change is reverted.",
    why: "The cause is not in this change, so there is no need to search its diff.",
    example: "t/mean.t also fails without this change, at 1a2b3c4.",
    hint: "Look for the cause in an earlier commit, in a prerequisite or on this machine.",
  },
  "new-test-fails": {
    level: "notice",
    title: "New test fails either way",
    meaning: "The change adds or edits a test, and that test also fails when the change's other edits are reverted.",
    why: "No edit broke something that worked before, so none is marked.",
    example: "is add(2, 2), 5;    # a new assertion",
    hint: "The test may be wrong, or it may show an older bug, or the new code may not do what it expects yet.",
  },
  "not-covered": {
    level: "notice",
    title: "New code that no test ran",
    meaning: "With `coverage`: the change adds or edits these lines, and no test ran them.",
    why: "The tests would pass whatever these lines do.",
    example: "+sub largest {\n+    return (sort { $b <=> $a } @_)[0];\n+}",
    advice: "Add a test that reaches the lines.",
  },
});
