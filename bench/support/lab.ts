// What a benchmark works with: a running server, problems stored there and on disk, and the peers.
import { writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { sourcesOf } from '../../src/compute/in-process.js';
import type { CsrMatrix, DenseArray } from '../../src/data/arrays.js';
import { writeArray, writeSparseNpz } from '../../src/formats/write.js';
import { loadMatrix, loadVectors } from '../../src/plan/loader.js';
import { scoped } from '../../src/runtime/arena.js';
import { GalleryMatrix } from '../../src/schema/gallery.js';
import type { SolveResult } from '../../src/schema/solve.js';
import { validate } from '../../src/schema/validate.js';
import { type Peer, type PeerResult, runPython } from './peers.js';
import { type ServerProcess, temporaryFolder } from './server-process.js';

/** A part of the benchmarks page. Each file in sections/ has one as its default export. */
export interface Section {
  title: string;
  /** What is measured, and how. */
  method: string;
  columns: string[];
  rows(lab: Lab): AsyncGenerator<string[]>;
}

/** The same arrays for both sides. */
export interface Problem {
  unknowns: number;
  request: { matrix: object; rhs: object };
  folder: string;
}

export interface Timed<Result> {
  id: string;
  seconds: number;
  result: Result;
}

export const seconds = (value: number): string =>
  value < 0.1 ? `${(1000 * value).toFixed(1)} ms` : `${value.toFixed(2)} s`;
export const ratio = (ours: number, theirs: number): string => (ours / theirs).toFixed(2);
export const mebibytes = (bytes: number): string => `${Math.round(bytes / 2 ** 20)} MiB`;
export const count = (value: number): string => value.toLocaleString('en');

export const planOf = ({ method, preconditioner }: SolveResult): string =>
  [method.type, preconditioner.type].filter((type) => type !== 'none').join(', ');

export class Lab {
  constructor(
    readonly server: ServerProcess,
    readonly repeats: number,
  ) {}

  async post<Reply>(
    path: string,
    body: object | Uint8Array,
    headers: Record<string, string> = {},
  ): Promise<Reply> {
    const payload = body instanceof Uint8Array ? (body as BodyInit) : JSON.stringify(body);
    const response = await fetch(this.server.url + path, { method: 'POST', body: payload, headers });
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response.json() as Promise<Reply>;
  }

  async download(job: string, name = 'x'): Promise<Buffer> {
    return Buffer.from(
      await (await fetch(`${this.server.url}/v1/jobs/${job}/arrays/${name}?format=npy`)).arrayBuffer(),
    );
  }

  /** The files are made at once, so the arrays may lie in a scope that is about to end. */
  problem(A: CsrMatrix, B: DenseArray, others: Record<string, DenseArray> = {}): Promise<Problem> {
    const folder = temporaryFolder();
    const files = { 'A.npz': writeSparseNpz(A), 'b.npy': writeArray(B, 'npy') };
    for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
    for (const [name, array] of Object.entries(others))
      writeFileSync(join(folder, `${name}.npy`), writeArray(array, 'npy'));
    return Promise.all(
      Object.values(files).map((bytes) => this.post<{ id: string }>('/v1/matrices', bytes)),
    ).then(([matrix, rhs]) => ({
      unknowns: A.rows,
      request: { matrix: { format: 'stored', id: matrix.id }, rhs: { id: rhs.id } },
      folder,
    }));
  }

  /** A gallery problem as plain arrays, of which the server knows no more than of a user's own. */
  gallery(name: string, parameters: object, partsForPeers: string[] = []): Promise<Problem> {
    const spec = validate(GalleryMatrix, { format: 'gallery', name, parameters });
    const sources = sourcesOf({});
    return scoped(() => {
      const { csr, rhs } = loadMatrix(spec, name, sources);
      const parts = partsForPeers.map((part) => [part, loadVectors({ ...spec, part }, part, sources)]);
      return this.problem(csr, rhs!(), Object.fromEntries(parts));
    });
  }

  /** The least wall time of a request that must converge. */
  async time<Result extends { status: string }>(
    path: string,
    request: object,
    repeats = this.repeats,
  ): Promise<Timed<Result>> {
    const runs: Timed<Result>[] = [];
    while (runs.length < repeats) {
      const started = performance.now();
      const { id, result } = await this.post<{ id: string; result: Result }>(path, {
        inline: false,
        ...request,
      });
      if (result.status !== 'converged') throw new Error(`It did not converge: ${JSON.stringify(result)}`);
      runs.push({ id, seconds: (performance.now() - started) / 1000, result });
    }
    return runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));
  }

  /** With a cold set-up cache. */
  solve({ request }: Problem, options: object = {}, repeats = this.repeats): Promise<Timed<SolveResult>> {
    return this.time<SolveResult>('/v1/solve', { ...request, cache: false, ...options }, repeats);
  }

  /** The quickest of the peers that reach the tolerance. They are all PETSc's or all SciPy's. */
  async bestPeer({ folder }: Problem, peers: Peer[], ranks = 2, repeats = this.repeats): Promise<PeerResult> {
    const results = await runPython<PeerResult[]>(
      'peers.py',
      [folder, JSON.stringify(peers), `${repeats}`],
      ranks,
    );
    for (const peer of results)
      console.error(
        `  ${peer.name}: ${peer.solved ? seconds(peer.seconds) : 'not solved'}, ${peer.iterations} steps`,
      );
    const solved = results.filter((peer) => peer.solved);
    if (solved.length === 0) throw new Error('No peer reached the tolerance.');
    return solved.reduce((best, peer) => (peer.seconds < best.seconds ? peer : best));
  }

  /** The time of one run of a PETSc peer on two cores, or undefined if it was stopped at the limit. */
  async peerWithin(problem: Problem, peer: Peer, limitSeconds: number): Promise<number | undefined> {
    try {
      return (await this.bestPeer(problem, [{ ...peer, limitSeconds }], 2, 1)).seconds;
    } catch (error) {
      if ((error as { code?: number }).code === 128 + constants.signals.SIGALRM) return undefined;
      throw error;
    }
  }
}

export async function secondsOf(action: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await action();
  return (performance.now() - started) / 1000;
}

export async function leastSeconds(repeats: number, action: () => Promise<unknown>): Promise<number> {
  let least = Infinity;
  for (let run = 0; run < repeats; run++) least = Math.min(least, await secondsOf(action));
  return least;
}
