import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import staticFiles from '@fastify/static';
import type { Routes } from './context.js';

/** The page makes no outside request, and runs no script that a user's text could smuggle in. */
const POLICY = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

export const pageRoutes: Routes = async (app) => {
  app.addHook('onRequest', async (_request, reply) => void reply.header('content-security-policy', POLICY));
  const root = dirname(createRequire(import.meta.url).resolve('#web/index.html'));
  await app.register(staticFiles, { root, wildcard: false, decorateReply: false, logLevel: 'warn' });
};
