// The workbench at /, and the API's reference at /docs.
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import staticFiles from '@fastify/static';
import type { Routes } from './context.js';

/** The pages make no outside request, and run no script that a user's text could smuggle in. */
const POLICY = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
/** The reference's viewer writes its own styles, and shows replies from blobs. */
const REFERENCE_POLICY = `${POLICY}; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:`;

export const pageRoutes: Routes = async (app) => {
  app.addHook('onRequest', async (_request, reply) => void reply.header('content-security-policy', POLICY));
  const root = dirname(createRequire(import.meta.url).resolve('#web/index.html'));
  await app.register(staticFiles, { root, wildcard: false, logLevel: 'warn' });

  const hidden = { schema: { hide: true } };
  app.get('/docs', hidden, (_request, reply) =>
    reply.header('content-security-policy', REFERENCE_POLICY).sendFile('reference.html'),
  );
  app.get('/docs/', hidden, (_request, reply) => reply.redirect('../docs'));
};
