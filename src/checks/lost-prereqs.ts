// Check: prerequisites that the checkout has and the tarball's own META lacks.

import { type Finding, finding } from "../findings/finding.ts";
import { readMeta } from "../project/meta.ts";
import { count, listSome } from "../system/text.ts";
import type { Uses } from "./shared/check.ts";

type LostPrereqsFacts = Uses<
  "checkout" | "dist" | "made" | "script" | "isStandIn" | "declared" | "core" | "sources" | "metaPlace"
>;

/** A builder adds itself to MYMETA. */
const IMPLIED = /^(perl|ExtUtils::MakeMaker|Module::Build(::Tiny)?)$/;

export async function lostPrereqs(facts: LostPrereqsFacts): Promise<Finding[]> {
  const { dist, made, checkout, declared, sources, script, core } = facts;
  const [meta] = made.metas;
  if (!meta || !script) return [];
  const kept = new Set(meta.prereqs.map(({ module }) => module));
  const required = dist.declared.prereqs.filter(
    ({ phase, relation, feature }) => relation === "requires" && phase !== "develop" && !feature,
  );
  const left = [...new Set(required.map(({ module }) => module))].filter(
    (name) => !kept.has(name) && !IMPLIED.test(name),
  );
  // For XS, a builder also adds the core modules that it builds with, such as ExtUtils::CBuilder.
  const isBuildersOwn = async (name: string) =>
    required.every(({ module, phase }) => module !== name || phase === "build" || phase === "configure") &&
    !declared.scriptMentions(name) &&
    (await core.history(name)).isCore;
  const absent = (await Promise.all(left.map(async (name) => ((await isBuildersOwn(name)) ? [] : name)))).flat();
  if (absent.length === 0) return [];

  // The checkout's MYMETA starts from its own META, which the dist action then writes again from the script alone.
  const inherited = new Set((await readMeta(checkout.dir, "META"))?.prereqs.map(({ module }) => module));
  const lost = absent.filter((module) => inherited.has(module) && !declared.scriptMentions(module));
  if (lost.length > 0) {
    const message = `The tarball declares ${count(lost.length, "prerequisite")} fewer than the checkout, so a CPAN client would not install ${listSome(lost)}. Its META is written from ${script}, which does not name them.`;
    const hint = facts.isStandIn
      ? `${script} is only for building a clone; the release is made from dist.ini. Set builder: dzil to make the tarball that is released.`
      : `Declare them in ${script}.`;
    return [finding("prereqs-lost", message, { file: sources.has(script) ? script : undefined, hint })];
  }
  if (!/^(0|false)$/.test(String(meta.tree.dynamic_config))) return [];
  const message = `${meta.file} says that its prerequisites are complete (dynamic_config is 0), but lacks ${listSome(absent)}, which ${script} requires.`;
  const hint = `Write ${meta.file} again, or set dynamic_config to 1.`;
  return [finding("prereqs-lost", message, { ...facts.metaPlace(meta.file, [/dynamic_config/]), hint })];
}
