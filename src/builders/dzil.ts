// Dist::Zilla: installs its plugins, and has it write the distribution.

import { holdsModule } from "../perl/names.ts";
import { sourceTime } from "../project/checkout.ts";
import { trustingRepository } from "../project/git.ts";
import type { Requirement } from "../project/requirement.ts";
import { isRange } from "../system/cpan-syntax.ts";
import type { Env } from "../system/platform.ts";
import { findLine, readSource } from "../system/text.ts";
import type { AuthoringContext } from "./authoring-tool.ts";

/** The line of dist.ini that asks for a plugin, a bundle, an authordep or a licence. */
function lineOf(module: string, ini: string): number | undefined {
  const section = module.replace(/^Dist::Zilla::Plugin::/, "").replace(/^Dist::Zilla::PluginBundle::/, "@");
  return (
    findLine(ini, (row) => /^\s*\[\s*=?([^\s/\]]+)/.exec(row)?.[1] === section) ??
    findLine(ini, (row) => row.includes(module)) ??
    findLine(ini, (row) => module === `Software::License::${/^\s*license\s*=\s*(\S+)/.exec(row)?.[1]}`)
  );
}

/**
 * These plugins make a version up, such as the last tag's plus one, unless V is set. Only they get to see the tag's
 * version as V: a plugin that reads one from the source would take it too, and hide that the tag is wrong.
 */
const versionFromTag = (version: string) =>
  String.raw`
  for my $plugin (map "Dist::Zilla::Plugin::$_", qw(Git::NextVersion AutoVersion)) {
    eval "require $plugin" or next;
    my $provide = $plugin->can('provide_version');
    *{"$plugin\::provide_version"} = sub {
      my $version = '${version}';
      my $keeps_v = $_[0]->can('version_regexp') && $version =~ $_[0]->version_regexp && $1 eq $version;
      $version =~ s/^v// unless $keeps_v;
      local $ENV{V} = $version;
      $provide->(@_);
    };
  }`.replace(/\n */g, " ");

/** Installs dist.ini's plugins among our tools, and builds the distribution once. */
export async function buildWithDzil(context: AuthoringContext): Promise<void> {
  const { checkout, perl, tag } = context;
  const env: Env = { ...trustingRepository(context.env, checkout.dir), ...(tag?.trial && { TRIAL: "1" }) };
  function dzil(...args: string[]): Promise<string[]> {
    // [NextRelease] writes $^T into Changes.
    const clock = checkout.commitTime ? `$^T = ${sourceTime(checkout, env)}; ` : "";
    const version = tag && args[0] === "build" && !env.V ? versionFromTag(tag.version) : "";
    const program = ["-MDist::Zilla::App", "-e", `${clock}${version} Dist::Zilla::App->run`, "--"];
    const command = { title: `dzil ${args[0]}`, file: perl.path, args: [...program, ...args], cwd: checkout.dir, env };
    return context.run(command, "dist.ini");
  }

  const ini = readSource(checkout.dir, "dist.ini");
  const zilla: Requirement = { module: "Dist::Zilla", range: "0", place: { file: "dist.ini" } };
  await context.ensureInstalled([zilla]);
  const authordeps = (await dzil("authordeps", "--versions")).flatMap((row): Requirement[] => {
    const [, module, range = "0"] = /^([\w:]+)(?: = (.+))?$/.exec(row.trim()) ?? [];
    if (!module || holdsModule(checkout.dir, module)) return [];
    return [{ module, range: isRange(range) ? range : "0", place: { file: "dist.ini", line: lineOf(module, ini) } }];
  });
  await context.installAndSave([zilla, ...authordeps]);

  await dzil("build", "--in", context.folder);
}
