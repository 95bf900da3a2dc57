// Check: data files and commands that ship, and that the builder never installs.

import path from "node:path";
import { type Finding, finding } from "../findings/finding.ts";
import { fileOfModule } from "../perl/names.ts";
import { tokenise } from "../perl/source/tokens.ts";
import { isInTests } from "../project/folders.ts";
import { isFile, listSome, readSource } from "../system/text.ts";
import type { Uses } from "./shared/check.ts";

type UninstalledFilesFacts = Uses<"dist" | "made" | "isStandIn" | "code" | "declared" | "sources" | "isIgnored">;

const { basename, extname } = path.posix;

const SOURCE = "pm|pod|PL|xsh?|inc|in|[ch](pp|xx)?|cc|hh|yp?|md|map|t|orig|bak";
/** What lies under lib/ to be built or read there. Matches `lib/Demo/Sum.xs` and `lib/Demo/typemap`. */
const BUILD_INPUT = new RegExp(String.raw`\.(${SOURCE})$|/(\.|typemap$|README|Makefile|t/)`);
const SHARE_MODULE = /^(File::Share(Dir(::Tiny)?)?|Dist::Share)$/;

interface Uninstalled {
  files: string[];
  /** Something shows that users need them. */
  isNeeded: boolean;
  hint: string;
}

type Toolchain = "MakeMaker" | "Module::Build" | "Module::Build::Tiny";

function toolchainOf({ dist }: UninstalledFilesFacts): Toolchain {
  if (dist.builder.name === "makemaker") return "MakeMaker";
  return isFile(path.join(dist.buildDir.dir, "_build", "build_params")) ? "Module::Build" : "Module::Build::Tiny";
}

/** The words, and the endings of paths, in the strings of the installed code. */
function namesInCode({ code, made }: UninstalledFilesFacts): Set<string> {
  const files = [...code.installed.modules.values(), ...code.scripts];
  const strings = files.flatMap((file) =>
    tokenise(readSource(made.folder, file)).filter(({ kind }) => kind === "string"),
  );
  return new Set(strings.flatMap(({ text }) => text.match(/[\w.-]+/g) ?? []));
}

function dataFiles(facts: UninstalledFilesFacts): Uninstalled {
  const { built } = facts.code.installed;
  // MakeMaker installs all of lib/ unless the shipped script says otherwise; an author's plugin acts in the clone alone.
  const picksFiles = ["PM", "PMLIBDIRS", "libscan"].some((word) => facts.declared.scriptMentions(word));
  if (toolchainOf(facts) === "MakeMaker" && !picksFiles) return { files: [], isNeeded: false, hint: "" };
  const files = facts.made.files.filter(
    (file) => file.startsWith("lib/") && !BUILD_INPUT.test(file) && !built.has(file.slice(4)),
  );
  const names = files.length ? namesInCode(facts) : new Set<string>();
  // The code may name a file whole, or only its ending, as in "$language.txt".
  const endings = new Set([...names].map((name) => /\.\w+$/.exec(name)?.[0]));
  const isNeeded = files.some((file) => names.has(basename(file)) || endings.has(extname(file)));
  const hints = {
    MakeMaker: "Add it to PM in Makefile.PL, or remove PM so that all of lib/ is installed.",
    "Module::Build": `Call add_build_element('${extname(files[0] ?? "").slice(1)}') in Build.PL, or move it to share_dir.`,
    "Module::Build::Tiny": "Move it to share/, and find it with File::ShareDir.",
  };
  return { files, isNeeded, hint: hints[toolchainOf(facts)] };
}

/** A module that is left out may be for another system, unless an installed one cannot do without it. */
function neededModules({ code, made }: UninstalledFilesFacts): Uninstalled {
  const needed = new Set(
    code.needs.flatMap(({ name, phase }) => (phase === "runtime" ? `lib/${fileOfModule(name)}` : [])),
  );
  const files = made.files.filter((file) => needed.has(file) && !code.installed.built.has(file.slice(4)));
  const hint = "Installed code loads it. Add it to PM in Makefile.PL, or to pm_files in Build.PL.";
  return { files, isNeeded: true, hint };
}

function shareFiles(facts: UninstalledFilesFacts): Uninstalled {
  const { code, made } = facts;
  const installed = new Set([...code.installed.built].map((file) => basename(file)));
  const shared = made.files.filter((file) => file.startsWith("share/") && !/\/\./.test(file));
  const isNeeded = code.files.some(
    ({ phase, scan }) => phase === "runtime" && scan.loads.some(({ name }) => SHARE_MODULE.test(name)),
  );
  const isMakeMaker = toolchainOf(facts) === "MakeMaker";
  const hint = isMakeMaker ? "Use File::ShareDir::Install in Makefile.PL." : "Set share_dir => 'share' in Build.PL.";
  const isTestData = () =>
    made.files.some((file) => isInTests(file) && /\bshare\b/.test(readSource(made.folder, file)));
  const isFine =
    shared.length === 0 || shared.some((file) => installed.has(basename(file))) || (!isNeeded && isTestData());
  return { files: isFine ? [] : shared, isNeeded, hint };
}

function commands(facts: UninstalledFilesFacts): Uninstalled {
  const { code, made, declared } = facts;
  const { commands: installed, blib } = code.installed;
  const isInstalled = (name: string) =>
    [name, name.replace(/\.(pl|PL)$/, "")].some((each) => installed.has(each) || isFile(path.join(blib, "bin", each)));
  // A script that configure names is installed on request, or is run by the build.
  const isLeftOut = (name: string) => !isInstalled(name) && !declared.scriptMentions(name);
  const left = made.files.filter((file) => /^(bin|script)\/[^/.][^/]*$/.test(file) && isLeftOut(basename(file)));
  const sources = new Map(left.map((file) => [file, readSource(made.folder, file)]));
  const files = left.filter((file) => sources.get(file)?.startsWith("#!"));
  const hints = {
    MakeMaker: "Add it to EXE_FILES in Makefile.PL.",
    "Module::Build": "Add it to script_files in Build.PL.",
    "Module::Build::Tiny": "Move it to script/, the only folder of commands that Module::Build::Tiny installs.",
  };
  // Beside commands that are installed, the others were most likely left out by choice.
  const installsNone = [...installed].every((name) => name === ".exists");
  const isDocumented = (file: string) => /^=head1\s+(NAME|SYNOPSIS)/m.test(sources.get(file) ?? "");
  const isNeeded = installsNone && files.some((file) => isDocumented(file) && !extname(file));
  return { files, isNeeded, hint: hints[toolchainOf(facts)] };
}

export function uninstalledFiles(facts: UninstalledFilesFacts): Finding[] {
  // A script beside dist.ini need not install what the release does, and a builder with no blib/ tells us nothing.
  if (facts.isStandIn || (facts.code.installed.built.size === 0 && facts.code.installed.commands.size === 0)) return [];
  return [neededModules, dataFiles, shareFiles, commands].flatMap((find) => {
    const { files: found, isNeeded, hint } = find(facts);
    const files = found.filter((file) => !facts.isIgnored(finding("not-installed", "", facts.sources.locate(file))));
    const [file] = files;
    if (!file) return [];
    const message = `The tarball has ${listSome(files)}, which the builder does not install.`;
    const level = isNeeded ? undefined : "notice";
    return finding("not-installed", message, { ...facts.sources.locate(file), hint, level });
  });
}
