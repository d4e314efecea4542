// Who may call. With keys, whoever holds one. Without, whoever is not a web page of another origin.
import { timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import cors from '@fastify/cors';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { refusal } from '../schema/problem.js';
import type { Config } from './config.js';
import { ANONYMOUS, type Key, sha256 } from './keys.js';

const PROBES = ['/healthz', '/readyz'];

function ownerOf(request: FastifyRequest, keys: Key[]): string {
  const offered = sha256(/^bearer +(.+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '');
  // Every key is compared, so the time tells nothing of which one matched or how nearly.
  const [match] = keys.filter(({ digest }) => timingSafeEqual(digest, offered));
  if (match) return match.owner;
  throw refusal(
    401,
    'unauthorized',
    'This server needs a key. Send one of KRYLOVD_API_KEYS or KRYLOVD_NAMED_KEYS as "Authorization: Bearer <key>".',
  );
}

/** A page can point a name of its own at this machine, but it cannot be served from our address. */
function refuseForeign(request: FastifyRequest, { allowedHosts, corsOrigins }: Config): void {
  const name = request.hostname.toLowerCase().replace(/^\[|\]$/g, '');
  if (name !== 'localhost' && name !== '' && !isIP(name) && !allowedHosts.includes(name)) {
    throw refusal(
      403,
      'foreign-host',
      `Without keys this server does not answer to the Host ${name}. Add it to KRYLOVD_ALLOWED_HOSTS, or set KRYLOVD_API_KEYS.`,
    );
  }
  const { origin, host } = request.headers;
  if (
    origin !== undefined &&
    !corsOrigins.includes(origin) &&
    URL.parse(origin)?.host !== host?.toLowerCase()
  ) {
    throw refusal(
      403,
      'foreign-origin',
      `Without keys this server refuses requests from pages of another origin (${origin}). Add it to KRYLOVD_CORS_ORIGINS, or use a program.`,
    );
  }
}

export async function guardAccess(app: FastifyInstance, config: Config): Promise<void> {
  const { keys, corsOrigins } = config;
  // It comes first: a preflight has no key, and a page must be able to read a refusal.
  if (corsOrigins.length > 0) {
    await app.register(cors, {
      origin: corsOrigins,
      methods: ['GET', 'POST', 'DELETE'],
      exposedHeaders: [
        'location',
        'retry-after',
        'preference-applied',
        'content-disposition',
        'x-request-id',
      ],
      maxAge: 600,
      strictPreflight: false,
    });
  }
  app.decorateRequest('owner', ANONYMOUS);
  app.addHook('onRequest', async (request) => {
    // The matched route, since a path can be spelled in many ways.
    const route = request.routeOptions.url ?? '';
    if (PROBES.includes(route)) return;
    if (keys.length === 0) refuseForeign(request, config);
    else if (route.startsWith('/v1/') || route === '/metrics') request.owner = ownerOf(request, keys);
  });
}
