// The tarball's code as text, which tells what conditions are worth trying, and gives the hash seeds.

import { withoutPodAndComments } from "../perl/pod.ts";
import { EXAMPLE_FOLDERS } from "../project/folders.ts";
import { sha256 } from "../system/files.ts";
import { readSource } from "../system/text.ts";

const MOST_CHARACTERS = 8 * 1024 * 1024;
const CODE = /\.(pm|pl|t|xs)$|^(bin|scripts?)\//;
const NOT_RUN = new RegExp(`^(xt|inc|${EXAMPLE_FOLDERS}|maint|author)/`);

export class ShippedText {
  private readonly texts = new Map<string, string>();
  private readonly isWhole: boolean;
  /** Made from the test files alone, so that a new version or an edit to a module keeps the hash seeds. */
  readonly digest: string;
  /** Whether the distribution orders its tests with a rules file. */
  readonly hasRules: boolean;

  constructor(
    readonly folder: string,
    readonly files: string[],
  ) {
    let room = MOST_CHARACTERS;
    for (const file of files.filter((name) => CODE.test(name) && !NOT_RUN.test(name)).sort()) {
      const text = room > 0 ? withoutPodAndComments(readSource(folder, file)) : "";
      room -= text.length;
      this.texts.set(file, text);
    }
    this.isWhole = room > 0;
    this.hasRules = files.some((file) => /^(t\/)?testrules\.yml$/.test(file));
    this.digest = sha256(
      [...this.texts].flatMap(([file, text]) => (file.endsWith(".t") ? [file, sha256(text)] : [])).join(),
    );
  }

  /** Empty for a file that is not code, or that the tests do not run. */
  textOf(file: string): string {
    return this.texts.get(file) ?? "";
  }

  mentions(pattern: RegExp): boolean {
    return !this.isWhole || [...this.texts.values()].some((text) => pattern.test(text));
  }

  /** 2 where the test file itself matches, 1 where code that it may use does, and else 0. */
  reasonFor(pattern: RegExp): (test: string) => number {
    const inOthers =
      !this.isWhole || [...this.texts].some(([file, text]) => !file.endsWith(".t") && pattern.test(text));
    return (test) => (pattern.test(this.texts.get(test) ?? "") ? 2 : Number(inOthers));
  }
}
