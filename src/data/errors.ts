/** Input that can never be solved as it stands. The message names the place and the remedy. */
export class InputError extends Error {
  override name = 'InputError';

  /** @param code The kind of fault in kebab case, for programs to branch on. */
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** A file that can be read in several ways, with the option that settles it. */
export class AmbiguityError extends InputError {
  /** The part of a multipart request that the file came as. */
  part?: string;

  constructor(
    code: string,
    message: string,
    readonly option: string,
    readonly choices: (string | number)[],
  ) {
    super(code, message);
  }
}

/** Input that is well formed but larger than a stated limit allows. */
export class LimitError extends InputError {
  override name = 'LimitError';
}

/** A limit that more memory would lift: `neededBytes` in all, or perhaps more. */
export class MemoryError extends LimitError {
  constructor(
    code: string,
    message: string,
    readonly neededBytes: number,
  ) {
    super(code, message);
  }
}

export type Interruption = 'cancelled' | 'time-limit';

/** Thrown where a job that has been stopped has no iterate to return. */
export class Interrupted extends Error {
  constructor(readonly reason: Interruption) {
    super(reason);
  }
}

/** Runs `action`, and says where in a request any fault of the input was found. */
export function locating<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) error.message = `${place}: ${error.message}`;
    throw error;
  }
}

export function formatBytes(bytes: number): string {
  if (bytes < 2 ** 20) return `${Math.ceil(bytes / 2 ** 10)} KiB`;
  return bytes < 2 ** 30 ? `${(bytes / 2 ** 20).toFixed(1)} MiB` : `${(bytes / 2 ** 30).toFixed(1)} GiB`;
}
