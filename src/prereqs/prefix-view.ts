// Shows a distribution only what a first run would have installed for it, so that a used prefix changes no verdict.
// Prerequisites that it no longer declares and earlier installs of it stay in the prefix. Its commands get a folder
// of links to all the other files in place of the prefix.

import path from "node:path";
import { entriesOf, relativeTo, remove, sha256, stamp, writeFile } from "../system/files.ts";
import { type Env, joinList, splitList } from "../system/platform.ts";
import { readStored, store } from "../system/stored.ts";
import { readSource } from "../system/text.ts";
import { installFiles, linkFile } from "./ledger.ts";
import type { PrefixInstaller } from "./prefix-installer.ts";
import { findUndeclared } from "./undeclared.ts";

/** What the last run ended with. Starting from that spares a second configure. */
interface LastView {
  hidden: string[];
  /** The hash of the configure script, and the modules that it could not run without. */
  script: string;
  configureNeeds: string[];
}

export interface VisiblePrefix {
  /** The releases and the installed distributions that are left out. */
  hidden: string[];
  env: Env;
}

export class PrefixView {
  private readonly last?: LastView;
  private readonly script: string;

  /** `folder` lasts from run to run, and is this class's alone. `env` has the whole prefix in it. */
  constructor(
    private readonly installer: PrefixInstaller,
    private readonly folder: string,
    private readonly env: Env,
    configureScript: string,
  ) {
    this.last = readStored(path.join(folder, "last.json"), 1);
    this.script = sha256(configureScript);
  }

  /** Before configure has told the requirements: hides what the last run hid, unless configure needs it. */
  beforeConfigure(): VisiblePrefix {
    const { hidden = [] } = this.last ?? {};
    const undeclared = hidden.length ? this.undeclared([]) : [];
    return this.without(undeclared.filter(({ name }) => hidden.includes(name)));
  }

  /** Hides all that neither `modules` nor configure needs. */
  forModules(modules: string[]): VisiblePrefix {
    const visible = this.without(this.undeclared(modules));
    const next = { hidden: visible.hidden, script: this.script, configureNeeds: this.configureNeeds };
    const isWorthKeeping = this.last || next.hidden.length + next.configureNeeds.length > 0;
    if (isWorthKeeping) store(path.join(this.folder, "last.json"), 1, next);
    return visible;
  }

  /** A script that finds its modules in the prefix does not say that it needs them, so they are remembered. */
  private get configureNeeds(): string[] {
    const remembered = this.last?.script === this.script ? this.last.configureNeeds : [];
    return [...new Set([...remembered, ...this.installer.earlyRequirements.map(({ module }) => module)])];
  }

  private undeclared(modules: string[]) {
    const { prefix, search } = this.installer;
    return prefix.isUsed ? findUndeclared(prefix, [...modules, ...this.configureNeeds], search) : [];
  }

  private without(parts: { name: string; files: string[] }[]): VisiblePrefix {
    const { env } = this;
    const { prefix, settings } = this.installer;
    const hidden = parts.map(({ name }) => name).sort();
    if (hidden.length === 0) return { hidden, env };

    // The path is the same while the same is hidden, so that the last run's build can be used again.
    const view = path.join(this.folder, sha256(hidden.join(" ")).slice(0, 8));
    const hiddenFiles = new Set(parts.flatMap(({ files }) => files));
    const areas = ["bin", "lib/perl5"].filter((area) => [...hiddenFiles].some((file) => file.startsWith(`${area}/`)));
    const isReplaced = (file = "") => areas.some((area) => `${file}/`.startsWith(`${area}/`));
    const files = installFiles(prefix.path).filter((file) => isReplaced(file) && !hiddenFiles.has(file));
    const state = sha256(JSON.stringify(files.map((file) => [file, stamp(path.join(prefix.path, file))])));
    if (readSource(view, "state") !== state) {
      for (const entry of entriesOf(this.folder)) if (entry.isDirectory()) remove(path.join(this.folder, entry.name));
      for (const file of files) linkFile(path.join(prefix.path, file), path.join(view, file), true);
      writeFile(path.join(view, "state"), state);
    }

    const inView = (folder: string) => {
      const inPrefix = path.isAbsolute(folder) ? relativeTo(prefix.path, folder) : undefined;
      return inPrefix && isReplaced(inPrefix) ? path.join(view, inPrefix) : folder;
    };
    const moved = (list?: string) => joinList(splitList(list, settings.platform).map(inView), settings.platform);
    return { hidden, env: { ...env, PERL5LIB: moved(env.PERL5LIB), PATH: moved(env.PATH) } };
  }
}
