import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Backend } from '../jobs/backend.js';
import { openLocalBackend } from '../jobs/local/backend.js';
import { EXPRESS_THREADS } from '../jobs/memory.js';
import { Service } from '../jobs/service.js';
import { relaunchIfCramped } from './address-space.js';
import { buildApp } from './app.js';
import { checkBlas } from './blas.js';
import type { Config } from './config.js';
import { openLog } from './log.js';

/** After the drain, replies that are on their way get this long. */
const LAST_REPLIES_MS = 1000;

export interface Server {
  /** Absent for a worker without a port. */
  url?: string;
  /** Stops taking jobs, drains, and lets go of everything. */
  close(): Promise<void>;
}

async function openBackend(config: Config, log: Logger): Promise<Backend> {
  if (!config.redisUrl) return openLocalBackend(config.dataDir, log);
  const { openRedisBackend } = await import('../jobs/redis/backend.js');
  return openRedisBackend(config.redisUrl, config.cores, log);
}

export async function startServer(config: Config): Promise<Server> {
  const log = openLog(config.logLevel);
  const service = new Service(await openBackend(config, log), config, log, config.role !== 'api');
  const app = await buildApp(service, config, log);

  async function close(): Promise<void> {
    await service.drain();
    const closed = app.close();
    await Promise.race([closed, sleep(LAST_REPLIES_MS, undefined, { ref: false })]);
    app.server.closeAllConnections();
    await closed;
    await service.close();
  }

  try {
    const url =
      config.port === undefined ? undefined : await app.listen({ host: config.host, port: config.port });
    await service.start();
    return { url, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Serves until SIGTERM or SIGINT, and then drains. A second signal ends the process at once. */
export async function serveUntilSignalled(config: Config): Promise<void> {
  checkBlas();
  if (config.role !== 'api') await relaunchIfCramped(config.cores + EXPRESS_THREADS);
  const signalled = new Promise<void>((resolve) => {
    let first = 0;
    const onSignal = (): void => {
      // A terminal and npm both pass on one Ctrl-C.
      if (first && Date.now() - first > LAST_REPLIES_MS) process.exit(1);
      first ||= Date.now();
      resolve();
    };
    process.on('SIGTERM', onSignal).on('SIGINT', onSignal);
  });
  const server = await startServer(config);
  await signalled;
  await server.close();
}
