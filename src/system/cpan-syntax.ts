// The syntax of module names and version ranges.

export const isModuleName = (name: string): boolean => /^[A-Za-z_]\w*(::\w+)*$/.test(name);

/** A CPAN::Meta version range: "1.2", or ">= 1.2, != 1.5, < 2". */
export const isRange = (range: string): boolean =>
  range.split(",").every((part) => /^\s*(?:(?:[<>]=?|[=!]=)\s*)?v?\d[\d._]*\s*$/.test(part));
