/** Bad usage or input: the message names the cause, the hint names the fix. The command exits with status 2. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  readonly problem: string;
  readonly hint: string | undefined;

  constructor(problem: string, hint?: string) {
    super(hint === undefined ? problem : `${problem}\n${hint}`);
    this.problem = problem;
    this.hint = hint;
  }
}
