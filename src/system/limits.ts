// The size limits.

const KiB = 1024;
const MiB = 1024 * KiB;

/** Every size that dist-build refuses or cuts at. docs/performance.md lists them for users. */
export const LIMITS = {
  /** MANIFEST, MANIFEST.SKIP, META, cpanfile, its snapshot and Changes. */
  controlFileBytes: 16 * MiB,
  manifestEntries: 100_000,
  manifestLineLength: 4 * KiB,
  /** What the tarball holds, before compression. */
  tarballBytes: 1024 * MiB,
  /** A longer line of output keeps its start and its end. */
  outputLineBytes: 4 * KiB,
  /** One command that prints more is stopped before it fills the disk. */
  outputBytes: 4096 * MiB,
  /** Larger source files are shipped, but neither scanned nor quoted. */
  sourceFileBytes: 4 * MiB,
  failuresPerTestFile: 100,
  failuresPerRun: 5000,
} as const;

export function formatBytes(bytes: number): string {
  if (bytes < KiB) return `${bytes} B`;
  return bytes < MiB ? `${Number((bytes / KiB).toFixed(1))} KiB` : `${Number((bytes / MiB).toFixed(1))} MiB`;
}
