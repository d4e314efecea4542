import { refusal } from '../schema/problem.js';
import type { JobRecord } from './backend.js';

export const inputGone = (id: string, place = 'The request'): Error =>
  refusal(
    404,
    'unknown-matrix',
    `${place} names the stored array ${id}, which does not exist or has expired. Store it with POST /v1/matrices.`,
  );

export const unknownMatrix = (id: string): Error =>
  refusal(404, 'unknown-matrix', `There is no stored matrix ${id}. GET /v1/matrices lists those that exist.`);

export const unknownJob = (id: string): Error =>
  refusal(
    404,
    'unknown-job',
    `There is no job ${id}; it may have expired. GET /v1/jobs lists those that exist.`,
  );

export const notFinished = ({ order, state }: JobRecord, subject = 'The job'): Error =>
  refusal(
    409,
    'not-finished',
    `${subject} is still ${state}. Wait for it, or follow /v1/jobs/${order.id}/events.`,
  );

export const shuttingDown = (): Error =>
  refusal(503, 'shutting-down', 'The server is shutting down. Try again shortly.');
