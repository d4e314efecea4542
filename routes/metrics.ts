import { collectDefaultMetrics, Counter, exponentialBuckets, Gauge, Histogram, Registry } from 'prom-client';
import { z } from 'zod';
import { content, problems, type RouteContext, type Routes } from './context.js';

const SECONDS = exponentialBuckets(0.001, 4, 12);

function addGauges(registry: Registry, { service, streams }: RouteContext): void {
  const { store } = service.backend;
  const scheduler = service.runner?.scheduler;
  const gauge = (name: string, help: string, read: () => number | undefined | Promise<number>): unknown =>
    new Gauge({
      name: `krylovd_${name}`,
      help,
      registers: [registry],
      async collect() {
        // The other figures matter most when the store is away.
        this.set((await Promise.resolve(read()).catch(() => NaN)) ?? 0);
      },
    });
  gauge('queue_length', 'Unfinished jobs, in all processes.', () => store.countUnfinished());
  gauge('jobs_waiting', 'Jobs that wait for a thread of this process.', () => scheduler?.load.waiting);
  gauge('jobs_running', 'Jobs that run in this process.', () => scheduler?.load.running);
  gauge(
    'memory_reserved_bytes',
    'Memory set aside for the running jobs.',
    () => scheduler?.load.reservedBytes,
  );
  gauge('memory_arena_bytes', 'Memory that the solver threads have touched.', () =>
    scheduler?.threads.reduce((total, thread) => total + thread.touchedBytes, 0),
  );
  gauge('stored_bytes', 'Stored matrices, requests and results.', () => store.storedBytes());
  gauge('event_streams', 'Open event streams.', () => streams.count);
}

function addJobMetrics(registry: Registry, { service: { runner } }: RouteContext): void {
  const registers = [registry];
  const ended = new Counter({
    name: 'krylovd_jobs_total',
    help: 'Jobs that ended here.',
    labelNames: ['kind', 'state', 'status'],
    registers,
  });
  const cache = new Counter({
    name: 'krylovd_setup_cache_total',
    help: 'Set-ups reused and made.',
    labelNames: ['result'],
    registers,
  });
  const histogram = (name: string, help: string): Histogram =>
    new Histogram({
      name: `krylovd_job_${name}_seconds`,
      help,
      labelNames: ['kind'],
      buckets: SECONDS,
      registers,
    });
  const waits = histogram('wait', 'From acceptance to the last run.');
  const durations = histogram('duration', 'Of the last run.');
  if (!runner) return;
  runner.onEnded = ({ order: { kind }, ending, waitSeconds, runSeconds, cached }) => {
    ended.inc({ kind, state: ending.state, status: ending.result?.status ?? ending.error?.code ?? 'none' });
    if (cached !== undefined) cache.inc({ result: cached ? 'hit' : 'miss' });
    waits.observe({ kind }, waitSeconds);
    durations.observe({ kind }, runSeconds);
  };
}

export const metricsRoutes: Routes = async (app, context) => {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  addGauges(registry, context);
  addJobMetrics(registry, context);
  app.get(
    '/metrics',
    {
      logLevel: 'warn',
      schema: {
        operationId: 'getMetrics',
        tags: ['operations'],
        summary: 'Prometheus metrics',
        response: { 200: content('The metrics.', { 'text/plain': z.string() }), ...problems },
      },
    },
    async (_request, reply) => reply.type(registry.contentType).send(await registry.metrics()),
  );
};
