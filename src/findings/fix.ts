// What would fix a finding, as data. src/edits/ turns it into a change of a file.

export type PrereqPhase = "configure" | "build" | "runtime" | "test";

/** Declares a module, or raises its version. The module `perl` stands for the minimum Perl. */
export interface Declaration {
  kind: "declare";
  module: string;
  phase: PrereqPhase;
  version?: string;
  /** From this minimum Perl on, the declaration is needless. */
  coreSince?: number;
}

export type Edit =
  | Declaration
  /** Adds a name to MANIFEST, takes one out, or does both on one line. */
  | { kind: "manifest"; add?: string; drop?: string }
  /** Corrects a key of WriteMakefile. */
  | { kind: "rename-key"; from: string; to: string }
  /** Adds `use lib '.'` before `file` loads the module or path `loaded`. */
  | { kind: "use-lib"; file: string; loaded: string }
  /** Writes `$^X` where `file` runs a literal perl. */
  | { kind: "own-perl"; file: string }
  /** Removes the carriage return from the #! line. */
  | { kind: "shebang"; file: string };

/** Edits that have been tried on the checkout's files, and proven where they change how it is configured. */
export interface Fix {
  summary: string;
  /** A unified diff, with paths from the repository's root. */
  diff: string;
  /** The files that it changes. The report leaves them out. */
  files?: string[];
}
