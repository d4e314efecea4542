import type { FastifyPluginAsyncZod } from 'fastify-type-provider-zod';
import { z } from 'zod';
import type { Service } from '../src/jobs/service.js';
import { Problem } from '../src/schema/problem.js';
import type { EventStreams } from './event-streams.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Whose jobs and matrices the request may see. */
    owner: string;
  }
}

export interface RouteContext {
  service: Service;
  streams: EventStreams;
}

export type Routes = FastifyPluginAsyncZod<RouteContext>;

export const IdParameter = z.object({ id: z.string().max(128) });

export const PageQuery = z.strictObject({
  limit: z.coerce.number().int().min(1).max(1000).default(100),
  offset: z.coerce.number().int().min(0).default(0),
});

export const NoContent = z.undefined().describe('It is gone.');

/** A reply in one or more media types, for the OpenAPI document. */
export function content(description: string, schemas: Record<string, z.ZodType>): object {
  return {
    description,
    content: Object.fromEntries(Object.entries(schemas).map(([type, schema]) => [type, { schema }])),
  };
}

export const problems = {
  '4xx': content('The request cannot succeed as it stands.', { 'application/problem+json': Problem }),
  '5xx': content('The service cannot take it now, or failed.', { 'application/problem+json': Problem }),
};

export const Binary = z.string().meta({ format: 'binary' });
export const Archive = Binary.describe(
  'An uncompressed zip for `numpy.load`: job.json, and each array as .npy.',
);
/** It has no type, because some tools apply it to the whole text and others to each parsed event. */
export const EventStream = z
  .unknown()
  .describe('The events `state` (StateChange), `progress` (Progress) and last `done` (Job).');
