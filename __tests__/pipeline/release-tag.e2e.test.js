// A release from a terminal has the content of the tag, whatever else is in the user's folder.
import fs from "node:fs";
import path from "node:path";
import { gunzipSync } from "node:zlib";
import { expect } from "vitest";
import { inFolder, LIB, listing, makefile, plant, pm, tally, tallyNeeding, tallyPm, WORDS } from "../support/perl.js";
import { SECRETS } from "../support/publishers.js";
import { rootStory, releaseStory as story, zilla } from "../support/releasing.js";
import { launch } from "../support/step.js";
import { git } from "../support/world.js";

const UNCOMMITTED = "# never committed";

function tagged({ checkout, workspace }, files, machine) {
  checkout(files, machine);
  git(workspace, "tag", "v0.31");
}

async function release({ cli, pause }, args = [], env = {}) {
  const flags = ["--release", "pause", "--pause-url", pause.url, "--no-portability", "--json"];
  const { code, stdout, stderr } = await cli([...args, ...flags], {
    env: { PAUSE_TOKEN: SECRETS["pause-token"], ...env },
  });
  const uploaded = [...pause.files.values()].map((bytes) => gunzipSync(bytes).toString()).join("");
  const errors = JSON.parse(stdout).findings.flatMap(({ level, code, file }) =>
    level === "error" ? `${code} ${file ?? ""}`.trim() : [],
  );
  return { code, errors, log: stderr, uploaded };
}

function expectTagsContent({ code, errors, uploaded }) {
  expect([code, errors, uploaded.includes(WORDS), uploaded.includes(UNCOMMITTED)]).toEqual([0, [], true, false]);
}

story("an edit that is saved and committed during the run is kept, and is not published", async (world) => {
  const { cpan, workspace } = world;
  tagged(world, tallyNeeding(["Kit::Paint"]));
  const serve = cpan.intercept;
  cpan.intercept = (request, proceed) => {
    plant(workspace, { [LIB]: tallyPm(UNCOMMITTED) });
    git(workspace, "commit", "--allow-empty", "-qam", "Later");
    return serve(request, proceed);
  };
  expectTagsContent(await release(world));
  expect(fs.readFileSync(path.join(workspace, LIB), "utf8")).toContain(UNCOMMITTED);
});

story("an edit that git was told to overlook is not published, and nothing is built in the checkout", async (world) => {
  tagged(world, inFolder("perl", tally()));
  git(world.workspace, "update-index", "--assume-unchanged", `perl/${LIB}`);
  plant(world.workspace, { [`perl/${LIB}`]: tallyPm(UNCOMMITTED) });
  expectTagsContent(await release(world, ["perl"]));
  expect(git(world.workspace, "status", "--porcelain", "--ignored")).toBe("");
});

story("an untracked file that Dist::Zilla would gather is not published", async (world) => {
  tagged(world, zilla([WORDS]));
  plant(world.workspace, { "notes.txt": UNCOMMITTED });
  const run = await release(world);
  expectTagsContent(run);
  expect(run.log).toMatch(/fresh clone of the tag v0\.31.*notes\.txt/);
});

for (const [kind, ignored] of [
  ["untracked", ""],
  ["ignored", "Extra.pm"],
]) {
  story(`an ${kind} file that MANIFEST lists stops the release`, async (world) => {
    const extra = { "lib/Text/Extra.pm": pm("Text::Extra", "0.31") };
    tagged(world, { ...tally({ MANIFEST: listing({ ...tally(), ...extra }) }), ".gitignore": ignored });
    plant(world.workspace, extra);
    expect(await release(world)).toMatchObject({ code: 1, errors: ["manifest-missing MANIFEST"], uploaded: "" });
  });
}

story("a submodule's files and the origin's address are in the clone", async (world) => {
  const { workspace, root } = world;
  const script = `print STDERR "origin: ", \`git config remote.origin.url\`;\n${makefile()}`;
  world.checkout(tally({ MANIFEST: undefined, "Makefile.PL": script }));
  const library = path.join(root, "library");
  plant(library, { "words.txt": "from the submodule" });
  for (const args of [
    ["init", "-q"],
    ["add", "-A"],
    ["commit", "-qm", "Words"],
  ])
    git(library, ...args);
  git(workspace, "-c", "protocol.file.allow=always", "submodule", "-q", "add", library, "data");
  git(workspace, "remote", "add", "origin", "https://git.example/tally.git");
  git(workspace, "commit", "-qm", "Add the words");
  git(workspace, "tag", "v0.31");
  fs.rmSync(library, { recursive: true });
  const run = await release(world);
  expectTagsContent(run);
  expect([run.uploaded.includes("from the submodule"), run.log]).toEqual([
    true,
    expect.stringContaining("origin: https://git.example/tally.git"),
  ]);
});

story("from a git hook, whose variables name the repository, the user's index stays as it is", async (world) => {
  tagged(world, tally());
  const index = path.join(world.workspace, ".git/index");
  const before = fs.readFileSync(index);
  expectTagsContent(await release(world, [], { GIT_DIR: path.dirname(index), GIT_INDEX_FILE: index }));
  expect(fs.readFileSync(index).equals(before)).toBe(true);
});

rootStory("a repository of another user is released", async (world) => {
  tagged(world, tally());
  await launch("chown", ["-R", "1001", world.workspace], {});
  expectTagsContent(await release(world));
});

story("a checkout with edits, and a folder that the tag does not have, are refused", async (world) => {
  tagged(world, tally());
  plant(world.workspace, inFolder("new", tally()));
  expect(await release(world, ["new"])).toMatchObject({ code: 2, errors: ["release-setup"], uploaded: "" });
  plant(world.workspace, { [LIB]: tallyPm(UNCOMMITTED) });
  expect(await release(world)).toMatchObject({ code: 2, errors: ["release-setup"], uploaded: "" });
});

for (const query of ["status", "tag", "clone"]) {
  story(`a git ${query} that fails stops the release`, async (world) => {
    const broken = `#!/bin/sh\ncase " $* " in *" ${query} "*) echo broken >&2; exit 128;; esac\nPATH=\${PATH#*:} exec git "$@"\n`;
    tagged(world, tally(), { "bin/git": broken });
    expect(await release(world)).toMatchObject({ errors: ["git-failed"], uploaded: "" });
  });
}
