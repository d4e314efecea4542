// The settings, from the environment. docs/deployment.md explains each.
import { availableParallelism, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { z } from 'zod';
import { DEFAULT_SIZE_LIMITS } from '../data/size-limits.js';
import type { JobSettings } from '../jobs/settings.js';
import { validate } from '../schema/validate.js';

export interface Config extends JobSettings {
  host: string;
  /** Absent for a worker that was given none: it then serves nothing. */
  port?: number;
  dataDir: string;
  redisUrl?: string;
  role: 'all' | 'api' | 'worker';
  apiKeys: string[];
  allowedHosts: string[];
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

function machineMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** Reading a file takes memory before any job is admitted, so a small container has lower limits. */
const withinMemory = (limit: number, bytesEach: number): number =>
  Math.min(limit, Math.floor(machineMemory() / bytesEach));

export const Environment = z.object({
  HOST: z.string().default('127.0.0.1'),
  PORT: z.coerce.number().int().min(0).max(65535).optional(),
  KRYLOVD_DATA_DIR: z.string().default('data'),
  KRYLOVD_API_KEYS: list,
  KRYLOVD_ALLOW_UNAUTHENTICATED: z.stringbool().default(false),
  KRYLOVD_ALLOWED_HOSTS: list,
  KRYLOVD_REDIS_URL: z.string().optional(),
  KRYLOVD_ROLE: z.enum(['all', 'api', 'worker']).default('all'),
  KRYLOVD_LOG_LEVEL: z.enum(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent']).default('info'),
  KRYLOVD_CORES: count(availableParallelism(), 1024),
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

function checkCombination(env: z.output<typeof Environment>): void {
  if (env.KRYLOVD_ROLE !== 'all' && !env.KRYLOVD_REDIS_URL) {
    throw new Error(
      `KRYLOVD_ROLE=${env.KRYLOVD_ROLE} needs KRYLOVD_REDIS_URL, through which the processes share their jobs.`,
    );
  }
  const open = !isLoopback(env.HOST) && env.KRYLOVD_API_KEYS.length === 0 && env.KRYLOVD_ROLE !== 'worker';
  if (open && !env.KRYLOVD_ALLOW_UNAUTHENTICATED) {
    throw new Error(
      `HOST=${env.HOST} would let anyone on the network run jobs. Set KRYLOVD_API_KEYS, or KRYLOVD_ALLOW_UNAUTHENTICATED=true if the network is trusted.`,
    );
  }
}

export function readConfig(variables: Record<string, string | undefined>): Config {
  const env = validate(
    Environment,
    Object.fromEntries(Object.entries(variables).filter(([, value]) => value)),
  );
  checkCombination(env);
  return {
    host: env.HOST,
    port: env.PORT ?? (env.KRYLOVD_ROLE === 'worker' ? undefined : 8080),
    dataDir: resolve(env.KRYLOVD_DATA_DIR),
    redisUrl: env.KRYLOVD_REDIS_URL,
    role: env.KRYLOVD_ROLE,
    apiKeys: env.KRYLOVD_API_KEYS,
    allowedHosts: env.KRYLOVD_ALLOWED_HOSTS.map((host) => host.toLowerCase()),
    logLevel: env.KRYLOVD_LOG_LEVEL,
    owners: Math.max(1, env.KRYLOVD_API_KEYS.length),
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
