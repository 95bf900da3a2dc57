import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Prefix } from "../../src/prereqs/prefix.ts";
import { walk } from "../../src/system/files.ts";
import { plant } from "../support/perl.js";
import { folderWith } from "../support/releasing.js";

/** The files that an installer writes for a release of two modules. */
const release = (name, version) => ({
  [`lib/perl5/${name}.pm`]: version,
  [`lib/perl5/${name}/Part.pm`]: "the same in each version",
  [`lib/perl5/arch/.meta/${name}-${version}/install.json`]: JSON.stringify({
    name,
    provides: { [name]: {}, [`${name}::Part`]: {} },
  }),
});
const modulesIn = (base) => walk(path.join(base, "lib/perl5")).filter((file) => file.endsWith(".pm"));

async function usersBase(theirs, ours) {
  const base = folderWith(theirs);
  const prefix = new Prefix(base, "abi", false);
  await prefix.recordInstall(async () => plant(base, ours));
  return { base, prefix };
}

test("a release that the user upgraded stays whole, while ours go", async () => {
  const { base, prefix } = await usersBase({}, { ...release("Leaf", "1"), ...release("Twig", "1") });
  plant(base, release("Leaf", "2"));
  prefix.acceptUserChanges();
  expect([prefix.whyUnusable(), prefix.releases]).toEqual([undefined, ["Twig-1"]]);
  prefix.drop();
  expect(modulesIn(base)).toEqual(["Leaf.pm", "Leaf/Part.pm"]);
});

test("a release that we installed over the user's is never removed", async () => {
  const { base, prefix } = await usersBase({ "lib/perl5/Leaf.pm": "0.5" }, release("Leaf", "2"));
  prefix.drop();
  expect(modulesIn(base)).toEqual(["Leaf.pm", "Leaf/Part.pm"]);
});

test("a file that is edited during a run stays", async () => {
  const { base, prefix } = await usersBase({}, release("Leaf", "1"));
  plant(base, { "lib/perl5/Leaf.pm": "edited" });
  prefix.uninstall(prefix.filesOf("Leaf-1"));
  expect(modulesIn(base)).toEqual(["Leaf.pm"]);
});

test("a lost file takes only its own release with it", async () => {
  const { base, prefix } = await usersBase({}, { ...release("Leaf", "1"), ...release("Twig", "1") });
  fs.rmSync(path.join(base, "lib/perl5/Leaf/Part.pm"));
  prefix.acceptUserChanges();
  expect(modulesIn(base)).toEqual(["Twig.pm", "Twig/Part.pm"]);
});

test("installing a distribution again removes only the files that we created and nobody changed", async () => {
  const { base, prefix } = await usersBase({ "lib/perl5/Theirs.pm": "theirs" }, {});
  const files = { "lib/perl5/Theirs.pm": "1", "lib/perl5/Edited.pm": "1", "lib/perl5/Plain.pm": "1" };
  await prefix.recordOwnInstall("Dist", [], async () => plant(base, files));
  plant(base, { "lib/perl5/Edited.pm": "2" });
  await prefix.recordOwnInstall("Dist", [], async () => {});
  expect(modulesIn(base)).toEqual(["Edited.pm", "Theirs.pm"]);
  expect(prefix.ownInstalls[0].files).toEqual(["lib/perl5/Edited.pm", "lib/perl5/Theirs.pm"]);
});
