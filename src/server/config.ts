// The settings, from the environment. docs/deployment.md explains each.
import { resolve } from 'node:path';
import { z } from 'zod';
import { DEFAULT_SIZE_LIMITS } from '../data/size-limits.js';
import type { JobSettings } from '../jobs/settings.js';
import { validate } from '../schema/validate.js';
import { solverThreadsThatFit } from './address-space.js';
import { type Key, readKeys } from './keys.js';
import { machineCores, machineMemory } from './machine.js';

export interface Config extends JobSettings {
  host: string;
  /** Absent for a worker that was given none: it then serves nothing. */
  port?: number;
  dataDir: string;
  redisUrl?: string;
  role: 'all' | 'api' | 'worker';
  keys: Key[];
  allowedHosts: string[];
  corsOrigins: string[];
  logLevel: string;
  requestsPerSecond: number;
  maxStreams: number;
}

/** The rest is left to Node, to parsing and to the system. */
const SOLVER_SHARE_OF_MEMORY = 0.75;
const DAY = 86_400;

const count = (byDefault: number, most = Number.MAX_SAFE_INTEGER): z.ZodType<number> =>
  z.coerce.number().int().min(1).max(most).default(byDefault);
const seconds = (byDefault: number, most = Infinity): z.ZodType<number> =>
  z.coerce.number().min(0).max(most).default(byDefault);
const list = z
  .string()
  .default('')
  .transform((text) =>
    text
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean),
  );

/** As a browser writes it: no path, and no default port. */
function originOf(text: string): string {
  const url = URL.parse(text);
  if (url && url.origin !== 'null' && url.href === `${url.origin}/` && !text.includes('*')) return url.origin;
  throw new Error(
    `KRYLOVD_CORS_ORIGINS holds ${text}, which is no origin. Write each like https://example.org:8443.`,
  );
}

/** conda's compilers export HOST as the platform that they build for, such as x86_64-conda-linux-gnu. */
const isPlatform = (host: string): boolean =>
  /^\w+-(conda\w*-linux-gnu\w*|apple-darwin[\d.]*|w64-mingw32)$/.test(host);

/** Reading a file takes memory before any job is admitted, so a small container has lower limits. */
const withinMemory = (limit: number, bytesEach: number): number =>
  Math.min(limit, Math.floor(machineMemory() / bytesEach));

export const Environment = z.object({
  HOST: z
    .string()
    .refine((host) => !isPlatform(host))
    .catch('127.0.0.1'),
  PORT: z.coerce.number().int().min(0).max(65535).optional(),
  KRYLOVD_DATA_DIR: z.string().default('data'),
  KRYLOVD_API_KEYS: list,
  KRYLOVD_NAMED_KEYS: list,
  KRYLOVD_CORS_ORIGINS: list,
  KRYLOVD_ALLOW_UNAUTHENTICATED: z.stringbool().default(false),
  KRYLOVD_ALLOWED_HOSTS: list,
  KRYLOVD_REDIS_URL: z.string().optional(),
  KRYLOVD_ROLE: z.enum(['all', 'api', 'worker']).default('all'),
  KRYLOVD_LOG_LEVEL: z.enum(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent']).default('info'),
  KRYLOVD_CORES: count(machineCores(), 1024),
  // Each thread reads it for itself, in runtime/blas.ts.
  KRYLOVD_BLAS: z.string().optional(),
  KRYLOVD_MEMORY_BYTES: count(Math.floor(SOLVER_SHARE_OF_MEMORY * machineMemory())),
  KRYLOVD_MAX_BODY_BYTES: count(withinMemory(DEFAULT_SIZE_LIMITS.maxBodyBytes, 4), 2 ** 31 - 1),
  KRYLOVD_MAX_DIMENSION: count(DEFAULT_SIZE_LIMITS.maxDimension, 2 ** 28),
  KRYLOVD_MAX_ENTRIES: count(withinMemory(DEFAULT_SIZE_LIMITS.maxEntries, 48), 2 ** 29),
  KRYLOVD_MAX_COLUMNS: count(DEFAULT_SIZE_LIMITS.maxColumns, 2 ** 16),
  KRYLOVD_MAX_DEPTH: count(DEFAULT_SIZE_LIMITS.maxDepth, 200),
  KRYLOVD_MAX_FORMULA_LENGTH: count(DEFAULT_SIZE_LIMITS.maxFormulaLength),
  KRYLOVD_MAX_RUN_SECONDS: seconds(DAY, 20 * DAY),
  KRYLOVD_MAX_QUEUE: count(10_000),
  KRYLOVD_MAX_RUNS: count(5),
  KRYLOVD_MAX_STREAMS: count(1000),
  KRYLOVD_MAX_REQUESTS_PER_SECOND: count(5000),
  KRYLOVD_RETENTION_SECONDS: seconds(30 * DAY),
  KRYLOVD_RETENTION_BYTES: count(20 * 2 ** 30),
  KRYLOVD_DRAIN_SECONDS: seconds(8, DAY),
});

const isLoopback = (host: string): boolean => /^(localhost|127(\.\d+){3}|::1)$/i.test(host);

function checkCombination(env: z.output<typeof Environment>, keys: Key[]): void {
  if (env.KRYLOVD_ROLE !== 'all' && !env.KRYLOVD_REDIS_URL) {
    throw new Error(
      `KRYLOVD_ROLE=${env.KRYLOVD_ROLE} needs KRYLOVD_REDIS_URL, through which the processes share their jobs.`,
    );
  }
  const open = !isLoopback(env.HOST) && keys.length === 0 && env.KRYLOVD_ROLE !== 'worker';
  if (open && !env.KRYLOVD_ALLOW_UNAUTHENTICATED) {
    throw new Error(
      `HOST=${env.HOST} would let anyone on the network run jobs. Set KRYLOVD_API_KEYS, or KRYLOVD_ALLOW_UNAUTHENTICATED=true if the network is trusted. ` +
        'If your shell has set HOST for its own ends, override it with HOST=127.0.0.1.',
    );
  }
}

export function readConfig(variables: Record<string, string | undefined>): Config {
  const env = validate(
    Environment,
    Object.fromEntries(Object.entries(variables).filter(([, value]) => value)),
  );
  const keys = readKeys(env.KRYLOVD_API_KEYS, env.KRYLOVD_NAMED_KEYS);
  checkCombination(env, keys);
  return {
    host: env.HOST,
    port: env.PORT ?? (env.KRYLOVD_ROLE === 'worker' ? undefined : 8080),
    dataDir: resolve(env.KRYLOVD_DATA_DIR),
    redisUrl: env.KRYLOVD_REDIS_URL,
    role: env.KRYLOVD_ROLE,
    keys,
    corsOrigins: env.KRYLOVD_CORS_ORIGINS.map(originOf),
    allowedHosts: env.KRYLOVD_ALLOWED_HOSTS.map((host) => host.toLowerCase()),
    logLevel: env.KRYLOVD_LOG_LEVEL,
    owners: Math.max(1, new Set(keys.map(({ owner }) => owner)).size),
    mostThreads: solverThreadsThatFit(),
    cores: env.KRYLOVD_CORES,
    memoryBytes: env.KRYLOVD_MEMORY_BYTES,
    limits: {
      maxBodyBytes: env.KRYLOVD_MAX_BODY_BYTES,
      maxDimension: env.KRYLOVD_MAX_DIMENSION,
      maxEntries: env.KRYLOVD_MAX_ENTRIES,
      maxColumns: env.KRYLOVD_MAX_COLUMNS,
      maxDepth: env.KRYLOVD_MAX_DEPTH,
      maxFormulaLength: env.KRYLOVD_MAX_FORMULA_LENGTH,
    },
    maxRunSeconds: env.KRYLOVD_MAX_RUN_SECONDS,
    maxQueue: env.KRYLOVD_MAX_QUEUE,
    maxRuns: env.KRYLOVD_MAX_RUNS,
    maxStreams: env.KRYLOVD_MAX_STREAMS,
    requestsPerSecond: env.KRYLOVD_MAX_REQUESTS_PER_SECOND,
    retentionSeconds: env.KRYLOVD_RETENTION_SECONDS,
    retentionBytes: env.KRYLOVD_RETENTION_BYTES,
    drainSeconds: env.KRYLOVD_DRAIN_SECONDS,
  };
}
