// Makes modules that the machine has fail to load, as if they were absent.

import path from "node:path";
import { fileOfModule } from "../perl/names.ts";
import { writeFile } from "../system/files.ts";

/** `library` must come ahead of their own in @INC. `why` is plain words, for the error. */
export function hideModules(modules: string[], library: string, why: string): void {
  for (const file of modules.map(fileOfModule)) {
    const words = String.raw`Can't locate ${file} in \@INC (${why}) at %s line %d.\n`;
    writeFile(path.join(library, file), `die sprintf "${words}", (caller)[ 1, 2 ];\n`);
  }
}
