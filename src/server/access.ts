// Who may call. With keys, whoever holds one. Without, whoever is not a web page of another origin.
import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { refusal } from '../schema/problem.js';
import type { Config } from './config.js';

const ANONYMOUS = 'anonymous';
const PROBES = ['/healthz', '/readyz'];

const sha256 = (text: string): Buffer => createHash('sha256').update(text).digest();

/** The owner is derived from the key, so that the key itself is never stored. */
function ownerOf(request: FastifyRequest, keyDigests: Buffer[]): string {
  const offered = sha256(/^bearer +(.+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '');
  // Every key is compared, so the time tells nothing of which one matched or how nearly.
  const [match] = keyDigests.filter((digest) => timingSafeEqual(digest, offered));
  if (match) return match.toString('hex', 0, 12);
  throw refusal(
    401,
    'unauthorized',
    'This server needs a key. Send one of KRYLOVD_API_KEYS as "Authorization: Bearer <key>".',
  );
}

/** A page can point a name of its own at this machine, but it cannot be served from our address. */
function refuseForeign(request: FastifyRequest, allowedHosts: string[]): void {
  const name = request.hostname.toLowerCase().replace(/^\[|\]$/g, '');
  if (name !== 'localhost' && name !== '' && !isIP(name) && !allowedHosts.includes(name)) {
    throw refusal(
      403,
      'foreign-host',
      `Without keys this server does not answer to the Host ${name}. Add it to KRYLOVD_ALLOWED_HOSTS, or set KRYLOVD_API_KEYS.`,
    );
  }
  const { origin, host } = request.headers;
  if (origin !== undefined && URL.parse(origin)?.host !== host?.toLowerCase()) {
    throw refusal(
      403,
      'foreign-origin',
      `Without keys this server refuses requests from pages of another origin (${origin}). Use its own page, or a program.`,
    );
  }
}

export function guardAccess(app: FastifyInstance, { apiKeys, allowedHosts }: Config): void {
  const keyDigests = apiKeys.map(sha256);
  app.decorateRequest('owner', ANONYMOUS);
  app.addHook('onRequest', async (request) => {
    // The matched route, since a path can be spelled in many ways.
    const route = request.routeOptions.url ?? '';
    if (PROBES.includes(route)) return;
    if (keyDigests.length === 0) refuseForeign(request, allowedHosts);
    else if (route.startsWith('/v1/') || route === '/metrics') request.owner = ownerOf(request, keyDigests);
  });
}
