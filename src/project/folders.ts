// What the usual folders of a distribution hold. Paths start at the distribution's root.

/** The names of folders that hold examples, as part of a regex. */
export const EXAMPLE_FOLDERS = "examples?|eg";

const under = (names: string) => {
  const pattern = new RegExp(`^(${names})/`);
  return (file: string): boolean => pattern.test(file);
};

export const isInTests = under("x?t");
export const isInExamples = under(EXAMPLE_FOLDERS);
/** Code that is bundled for configure and the build, and is not installed. */
export const isInInc = under("inc");

/** Tests, examples and data. A file there may look like a part of the build, but it is not. */
export const isSample = under(`x?t|${EXAMPLE_FOLDERS}|corpus|share`);
