// A small application, and a machine to hand its bundle to.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { dotT, pm, text } from "../support/perl.js";

const PERL = execFileSync("perl", ["-e", "print $^X"], { encoding: "utf8" });

/** `code` starts on line 2 of lib/Shop.pm. */
export const shopPm = (...code) => pm("Shop", "1.00", ...code, "sub total { $_[0] + $_[1] }");

export const shop = (changes = {}) => ({
  cpanfile: "",
  "bin/shop": text(
    "#!/usr/bin/env perl",
    'use FindBin; use lib "$FindBin::Bin/../lib"; use Shop;',
    'open my $in, "<", "$FindBin::Bin/../templates/hello.txt" or die $!;',
    "print scalar(<$in>), Shop::total(@ARGV);",
  ),
  "lib/Shop.pm": shopPm(),
  "templates/hello.txt": "hello ",
  "t/shop.t": dotT("use Shop;", "is Shop::total(1, 2), 3;"),
  ...changes,
});

/** Unpacks into a folder with a space in its name. `run` has only perl on PATH, and starts in another folder. */
export function handOver(bundle, root) {
  const home = fs.mkdtempSync(path.join(root, "target-"));
  const dir = path.join(home, "my app");
  for (const folder of [dir, `${home}/path`]) fs.mkdirSync(folder);
  execFileSync("tar", ["xzf", bundle, "--strip-components=1", "-C", dir]);
  fs.symlinkSync(PERL, `${home}/path/perl`);
  function run(command, ...args) {
    const file = command === "perl" ? PERL : path.resolve(dir, command);
    const { stdout, stderr } = spawnSync(file, args, { cwd: "/", env: { PATH: `${home}/path` }, encoding: "utf8" });
    return stdout + stderr;
  }
  const files = fs.readdirSync(dir, { recursive: true }).filter((file) => fs.statSync(path.join(dir, file)).isFile());
  return { home, dir, run, files: files.sort(), read: (file) => fs.readFileSync(path.join(dir, file), "utf8") };
}

/** What a .zip holds, as a reader other than ours sees it. */
export function zipListing(file) {
  const script = `my $zip = IO::Uncompress::Unzip->new(shift, Strict => 1) or die;
    do { 1 while ($status = $zip->read(my $bytes)) > 0; die if $status; print $zip->getHeaderInfo->{Name}, "\\n" } while $zip->nextStream > 0`;
  return execFileSync("perl", ["-MIO::Uncompress::Unzip", "-e", script, file], { encoding: "utf8" }).trim().split("\n");
}
