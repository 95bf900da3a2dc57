// The prefix that the siblings are installed in. Each run empties it and none caches it, so nothing in it is stale.

import fs from "node:fs";
import path from "node:path";
import { failure } from "../findings/finding.ts";
import { libOf } from "../perl/environment.ts";
import type { Perl } from "../perl/find.ts";
import type { PerlAccess } from "../perl/helper.ts";
import { moduleOfFile } from "../perl/names.ts";
import { checkVersions } from "../perl/versions.ts";
import { describeRequirement, type Requirement } from "../project/requirement.ts";
import type { Sibling, SiblingSources } from "../project/siblings.ts";
import { remove, sha256, stamp, writeFile } from "../system/files.ts";
import { type Env, joinList, type Platform, splitList } from "../system/platform.ts";
import { abiOf } from "./cache-key.ts";
import { emptyLedger, installFiles, writeLedger } from "./ledger.ts";
import { findModule, searchPath } from "./library.ts";
import { mainModuleOf } from "./releases.ts";

export class SiblingPrefix {
  /** The modules that each sibling has installed. */
  private readonly built = new Map<Sibling, string[]>();

  constructor(
    readonly path: string,
    readonly sources: SiblingSources,
    private readonly perl: Perl,
    private readonly platform: Platform,
  ) {
    remove(path);
    writeLedger(path, emptyLedger(abiOf(perl))); // It tells a later step with another Perl to leave this prefix out.
  }

  get library(): string {
    return libOf(this.path, this.platform);
  }

  /** Differs once a file of a sibling has changed. */
  get digest(): string {
    return sha256(
      this.sources.siblings.flatMap(({ dir, files }) => files.map((file) => stamp(path.join(dir, file)))).join(),
    );
  }

  isBuilt(sibling: Sibling): boolean {
    return this.built.has(sibling);
  }

  /** The sibling that has this module, which is then never taken from the mirror. */
  providerOf(module: string): Sibling | undefined {
    return this.sources.siblings.find((sibling) => (this.built.get(sibling) ?? sibling.modules).includes(module));
  }

  /** `env` with the siblings ahead of all other modules and scripts. Installs go where they went before. */
  aheadIn(env: Env): Env {
    const { platform } = this;
    const first = (folder: string, list?: string) => joinList([folder, ...splitList(list, platform)], platform);
    return {
      ...env,
      PERL5LIB: first(this.library, env.PERL5LIB ?? env.PERLLIB),
      PATH: first(path.join(this.path, "bin"), env.PATH),
      PERL_LOCAL_LIB_ROOT: joinList([...splitList(env.PERL_LOCAL_LIB_ROOT, platform), this.path], platform),
    };
  }

  /** Runs `install`, and leaves the record that an installer would: its modules, and what they need to run. */
  async add(
    sibling: Sibling,
    { name, version, license, requires }: { name: string; version: string; license: unknown; requires: Requirement[] },
    install: () => Promise<void>,
  ): Promise<void> {
    const before = new Set(installFiles(this.path));
    await install();
    const architecture = `${this.perl.archname}/`;
    const modules = installFiles(this.path).flatMap((file) => {
      const inLibrary = before.has(file) ? undefined : /^lib\/perl5\/(?!(?:.*\/)?auto\/)(.*\.pm)$/.exec(file)?.[1];
      return inLibrary ? moduleOfFile(inLibrary.replace(architecture, "")) : [];
    });
    this.built.set(sibling, [...modules, mainModuleOf(name)]);

    const records = path.join(this.library, architecture, ".meta", `${name}-${version || 0}`.replace(/[^\w.-]/g, "_"));
    const provides = Object.fromEntries(modules.map((module) => [module, {}]));
    const prereqs = { runtime: { requires: Object.fromEntries(requires.map(({ module, range }) => [module, range])) } };
    writeFile(path.join(records, "install.json"), JSON.stringify({ name: mainModuleOf(name), version, provides }));
    const meta = { name, version, license, prereqs, "meta-spec": { version: 2 } };
    fs.writeFileSync(path.join(records, "MYMETA.json"), JSON.stringify(meta));
  }

  /** Fails if a sibling's version is out of a required range. A release from the mirror never stands in for it. */
  async checkRanges(requirements: Requirement[], access: PerlAccess): Promise<void> {
    const folders = searchPath({ ...this.perl, inc: [] }, { PERL5LIB: this.library }, this.platform);
    const bounded = requirements.flatMap((item) => {
      const file = item.range !== "0" && findModule(item.module, folders);
      return file ? { ...item, file } : [];
    });
    const answers = await checkVersions(access, bounded);
    const index = answers.findIndex(({ satisfied }) => !satisfied);
    const unmet = bounded[index];
    if (!unmet) return;
    const has = `the sibling in ${this.providerOf(unmet.module)?.folder} has ${answers[index]?.version || "no version"}`;
    throw failure("prereq-version", `${describeRequirement(unmet)} is required, but ${has}.`, {
      ...unmet.place,
      hint: "Change the sibling's version or the requirement, or take the folder out of siblings.",
    });
  }
}
