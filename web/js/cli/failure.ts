/** A problem that the command reports in a sentence, without a stack. */
export class CommandError extends Error {
  constructor(
    message: string,
    /** 2 is for a wrong command line. */
    readonly exitCode = 1,
  ) {
    super(message);
  }
}
