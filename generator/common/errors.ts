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

/** Bad input that one option is to blame for, so that a config file can point at the field. */
export class OptionError extends InputError {
  /** The option's name, in camelCase. */
  readonly option: string;

  constructor(option: string, problem: string, hint?: string) {
    super(problem, hint);
    this.option = option;
  }
}

/** Runs `action`, and blames its input errors on one option. */
export function blaming<T>(option: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new OptionError(option, error.problem, error.hint) : error;
  }
}
