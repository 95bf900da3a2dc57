// The places in a bundle, and the list of files that it is packed from.

/** Where Carton keeps the prerequisites, so an application that names this folder finds them. */
export const PREREQS = "local/lib/perl5";
export const LIBRARIES = ["lib", PREREQS];
export const START_FILE = "local/start.pl";
/** Names the Perl that the XS was built for. start.pl reads it. */
export const PERL_FILE = "local/perl.txt";

export interface BundleFile {
  /** The absolute path of the file to copy. */
  from: string;
  executable?: boolean;
}

/** By their paths below the bundle's top folder. */
export type BundleFiles = Map<string, BundleFile>;

/** Matches `man/man1/x.1`, `auto/Kit/.packlist`, `.meta/Kit-1.0/install.json` and `auto/Kit/Kit.bs`. */
const NOT_NEEDED_TO_RUN = /^(man|html)\/|\/(\.packlist|\.exists|perllocal\.pod)$|\/\.meta\/|\/auto\/(?!share\/).*\.bs$/;

/**
 * Places the `files` of an install base, with its modules in `library`. The architecture's folder is merged into that
 * one, so that a pure-Perl bundle is the same on every platform.
 */
export function installedFiles(base: string, files: string[], archname: string, library: string): BundleFiles {
  const arch = `lib/perl5/${archname}/`;
  const all = new Set(files);
  const isWrapper = (file: string) => /^bin\/.*\.bat$/.test(file) && all.has(file.slice(0, -4));
  const kept = files.filter((file) => !NOT_NEEDED_TO_RUN.test(file) && !isWrapper(file));
  // Perl looks in the architecture's folder first, so its files come last and win.
  const ordered = [...kept.filter((file) => !file.startsWith(arch)), ...kept.filter((file) => file.startsWith(arch))];
  return new Map(
    ordered.map((file) => [
      file.replace(arch, "lib/perl5/").replace(/^lib\/perl5/, library),
      { from: `${base}/${file}` },
    ]),
  );
}
