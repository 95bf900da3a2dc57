// The script that installs act and the linters.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/releasing.js";
import { launch, ROOT } from "../support/step.js";

const PRINTS_ARGUMENTS = '#!/bin/sh\necho "$@"\n';

/** Asks for act on a machine whose PATH has only rm and these commands. */
function installWith(...commands) {
  const PATH = folderWith(Object.fromEntries(commands.map((name) => [name, PRINTS_ARGUMENTS])));
  fs.symlinkSync("/bin/rm", path.join(PATH, "rm"));
  return launch("/bin/sh", [path.join(ROOT, "scripts/conda-packages.sh"), "tools", "act>=0.2"], {
    cwd: PATH,
    env: { PATH },
  });
}

test.each(["micromamba", "mamba", "conda"])(
  "%s installs a missing program, from conda-forge alone",
  async (installer) => {
    expect((await installWith(installer)).stdout).toContain(
      "--prefix tools --override-channels --channel conda-forge act>=0.2",
    );
  },
);

test("a program on PATH is used, and with no installer the message says what to get", async () => {
  expect(await installWith("act", "conda")).toMatchObject({ code: 0, log: "" });
  expect(await installWith()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/missing: act\..*micromamba, mamba or conda/),
  });
});
