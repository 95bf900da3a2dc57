// What a Perl file loads, as it is read without running it.

export interface Load {
  /** A module by its name, a file by its path, or a program that is run. */
  kind: "module" | "file" | "program";
  name: string;
  line: number;
  /** The code goes on without it, or reaches it only sometimes. */
  optional: boolean;
  /** Loaded only when a sub is called. */
  lazy: boolean;
  /** From `use Module 1.2`. */
  version?: string;
  /** The words of a `use` that has a list. */
  imports?: string[];
}

export interface Scan {
  loads: Load[];
  /** Declared with `package`, `class` or `role`. */
  packages: string[];
  /** Names that the file tries to load somewhere, and so knows may be absent. */
  tried: Set<string>;
  /** From its own `use 5.010`; 0 with none. */
  perl: number;
  perlLine?: number;
  /** It is a test that may skip itself whole. */
  maySkip: boolean;
  /** From this line on a test may not even be compiled, as it can skip itself in a BEGIN block. */
  skipLine?: number;
  /** It changes @INC in a way that may bring in the distribution's root. */
  extendsInc: boolean;
}
