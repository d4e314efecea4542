// Errors as RFC 9457 problem documents.
import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import { AmbiguityError, InputError, LimitError } from '../data/errors.js';

export const Problem = z
  .object({
    type: z.string().describe('`urn:krylovd:problem:` and the code.'),
    title: z.string(),
    status: z.int(),
    code: z.string().describe('The kind of fault, for programs to branch on.'),
    detail: z.string().describe('The place, the cause and the remedy.'),
    instance: z.string().optional().describe('The job that it concerns.'),
    option: z.string().optional().describe('For an ambiguous file: the file option that settles it.'),
    choices: z
      .array(z.union([z.string(), z.number()]))
      .optional()
      .describe('The values of that option to choose from.'),
    part: z.string().optional().describe('The multipart part that holds that file.'),
  })
  .meta({ id: 'Problem' });

export type Problem = z.output<typeof Problem>;

export function problem(status: number, code: string, detail: string): Problem {
  return {
    type: `urn:krylovd:problem:${code}`,
    title: STATUS_CODES[status] ?? 'Error',
    status,
    code,
    detail,
  };
}

/** A failure whose document is known. */
export class ProblemError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.detail);
  }
}

export function refusal(status: number, code: string, detail: string): ProblemError {
  return new ProblemError(problem(status, code, detail));
}

export function bodyTooLarge(limit: number): LimitError {
  return new LimitError(
    'body-too-large',
    `The body is past the limit of ${limit} bytes, also after inflating (KRYLOVD_MAX_BODY_BYTES). ` +
      'A binary format such as .npz is the most compact.',
  );
}

const MALFORMED = ['invalid-request', 'invalid-json'];
const DISK_FULL = ['ENOSPC', 'EDQUOT', 'EFBIG', 'EIO', 'SQLITE_FULL'];

const codeOf = (error: unknown): string => String((error as NodeJS.ErrnoException | undefined)?.code);

export const isDiskFull = (error: unknown): boolean =>
  DISK_FULL.includes(codeOf(error)) || codeOf(error).startsWith('SQLITE_IOERR');

/** The document for a failure that can be foreseen. Any other is a fault of the service. */
export function foreseenProblem(error: unknown): Problem | undefined {
  if (error instanceof ProblemError) return error.problem;
  if (error instanceof AmbiguityError) {
    const { code, message, option, choices, part } = error;
    return { ...problem(422, code, message), option, choices, part };
  }
  if (error instanceof InputError) {
    return problem(
      error.code === 'body-too-large' ? 413 : MALFORMED.includes(error.code) ? 400 : 422,
      error.code,
      error.message,
    );
  }
  if (isDiskFull(error)) {
    return problem(
      507,
      'storage-full',
      'The disk of the data folder is full or cannot be written, so this was not stored. Delete matrices or jobs, or free space, and try again.',
    );
  }
  if (codeOf(error).startsWith('SQLITE_CORRUPT')) {
    return problem(
      500,
      'damaged-data',
      'The database in the data folder is damaged. Restore it from a backup.',
    );
  }
  return undefined;
}

export const INTERNAL_PROBLEM = problem(
  500,
  'internal',
  'The service failed. Its log holds the cause, under this request’s or job’s id.',
);
