// The errors that the lowest layers throw.

/** A command passed one of LIMITS. */
export class LimitExceeded extends Error {}

/** The user gave an input or a flag that cannot be used. */
export class BadInput extends Error {
  constructor(
    message: string,
    readonly hint?: string,
    /** Where it is written, if that is in a file. */
    readonly place?: { file: string; line?: number },
  ) {
    super(message);
  }
}
