// A Windows machine in the Wine prefix, with Node and a Strawberry Perl completed from this machine's pure Perl.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "../support/step.js";

export const DRIVE = path.join(process.env.WINEPREFIX, "drive_c");
const TOOLS = path.join(ROOT, ".tools");

function installPerl() {
  const from = path.join(TOOLS, "windows-perl/bin/exiftool_files");
  const home = path.join(DRIVE, "strawberry/perl");
  const copy = (source, target, force) =>
    fs.cpSync(source, path.join(home, target), { recursive: true, dereference: true, force });
  for (const name of fs.readdirSync(from))
    if (/\.(exe|dll)$/.test(name)) copy(path.join(from, name), `bin/${name}`, true);
  copy(path.join(from, "lib"), "lib", true);

  const fileOf = (file) =>
    execFileSync("perl", ["-e", "require $ARGV[0]; print $INC{$ARGV[0]}", file], { encoding: "utf8" });
  const core = execFileSync("perl", ["-MConfig", "-e", "print $Config{privlibexp}"], { encoding: "utf8" });
  copy(fs.realpathSync(core), "lib", false);
  copy(path.join(core, "Test"), "lib/Test", true); // It must match Test2.
  for (const file of ["Module/Build.pm", "lib.pm", "File/Spec/Functions.pm"]) copy(fileOf(file), `lib/${file}`, false);
  copy(fileOf("Module/Build.pm").replace(/\.pm$/, ""), "lib/Module/Build", false);
}

export function boot() {
  if (!fs.existsSync(path.join(DRIVE, "node.exe"))) {
    for (const command of [
      ["wineboot", "-i"],
      ["winecfg", "-v", "win10"],
    ])
      execFileSync("wine", command, { stdio: "ignore", timeout: 300_000 });
    installPerl();
    fs.copyFileSync(path.join(TOOLS, "windows-node/bin/node.exe"), path.join(DRIVE, "node.exe"));
  }
  fs.rmSync(path.join(DRIVE, "action"), { recursive: true, force: true });
  fs.cpSync(path.join(ROOT, "dist"), path.join(DRIVE, "action"), { recursive: true });
}

/** Runs Windows Node. Its output must go to a file, as it cannot write to a Unix pipe. */
export function windowsNode(args, variables, cwd) {
  const file = path.join(DRIVE, "output.txt");
  const descriptor = fs.openSync(file, "w");
  const { WINEPREFIX, WINEDEBUG, WINEDLLOVERRIDES, PATH, HOME } = process.env;
  const env = {
    WINEPREFIX,
    WINEDEBUG,
    WINEDLLOVERRIDES,
    PATH,
    HOME,
    WINEPATH: String.raw`C:\strawberry\perl\bin`,
    ...variables,
  };
  const { status } = spawnSync("wine", [String.raw`C:\node.exe`, ...args], {
    cwd,
    env,
    stdio: ["ignore", descriptor, descriptor],
    timeout: 180_000,
  });
  fs.closeSync(descriptor);
  return { code: status, log: fs.readFileSync(file, "utf8") };
}
