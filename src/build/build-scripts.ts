// Tells which files a distribution's own build code, and its C, speak of.

import path from "node:path";
import { escapeRegExp, readSource } from "../system/text.ts";

/** Test data and examples, where a file that looks like part of the build is not. */
export const SAMPLES = /^(x?t|examples?|eg|corpus|share)\//;
/** What a compiler or xsubpp reads. */
export const C_LIKE = /\.(xsh?|[ch](pp|xx|c|h|\+\+)?|inc|inl|s|mm?|map)$|(^|\/)typemap$/i;

const PERL_SCRIPT = String.raw`\.PL(\.\w+)?$|^(inc|builder|hints)/`;
const RECIPE = String.raw`\.mk$|(^|/)(alienfile|Makefile|GNUmakefile)$`;
/** Matches `lib/Foo.pm.PL`, `maint/Makefile.PL.include`, `inc/Builder.pm` and `src/Makefile`. */
const BUILD_SCRIPT = new RegExp(`${PERL_SCRIPT}|${RECIPE}`);

/** Code that runs as the distribution is configured or built. */
export const isBuildScript = (file: string): boolean => !SAMPLES.test(file) && BUILD_SCRIPT.test(file);

/** Matches `VERSION_FROM => 'lib/Foo.pm'` and `EXE_FILES => ['bin/foo']`: the builder itself reads those. */
const GIVEN_TO_BUILDER = /(?:_from|exe_files|script_files)\b\W*(?:\[[^\]]*\]|[\w/.-]+)/gi;

const names = (text: string, file: string) =>
  new RegExp(String.raw`(?<![\w.-])${escapeRegExp(path.posix.basename(file))}(?![\w-]|\.\w)`).test(text);

/** Reads nothing until it is asked. */
export class BuildScripts {
  private scripts?: string;
  private includes?: string;

  constructor(
    private readonly dir: string,
    private readonly files: string[],
  ) {}

  /** Whether a script names the file, and so may read or write it. */
  name(file: string): boolean {
    return names(this.scriptText, file);
  }

  /** Whether any script can write a file, by itself or through a command. */
  get write(): boolean {
    return /\bopen\b[^;]*>|\b(spew\w*|write_?file|copy|cp|system|qx)\b|`/i.test(this.scriptText);
  }

  get useModuleInstall(): boolean {
    return /\binc::Module::Install\b/.test(this.scriptText);
  }

  /** Whether C or XS includes the file, or runs a command that may read any. */
  include(file: string): boolean {
    this.includes ??= this.files
      .filter((name) => C_LIKE.test(name))
      .flatMap((name) => readSource(this.dir, name).match(/^[ \t]*(#\s*(include|embed)|INCLUDE).*/gm) ?? [])
      .join("\n");
    return names(this.includes, file) || /^INCLUDE(_COMMAND|.*\|\s*$)/m.test(this.includes);
  }

  private get scriptText(): string {
    this.scripts ??= this.files
      .filter((file) => isBuildScript(file) && !file.startsWith("inc/Module/"))
      .map((file) =>
        readSource(this.dir, file)
          .replace(/^[ \t]*#.*/gm, "")
          .replace(GIVEN_TO_BUILDER, ""),
      )
      .join("\n");
    return this.scripts;
  }
}
