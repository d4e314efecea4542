// A small client for the tests of the service.
import { until } from '../../bench/support/server-process.js';
import { dense, gallery } from './solve.js';

export const T = dense([
  [4, 1, 0],
  [1, 3, 1],
  [0, 1, 2],
]);
export const SMALL = { matrix: T, rhs: [6, 10, 8] };
export const ASYNC = { prefer: 'respond-async' };
export const ZIP = { accept: 'application/zip' };
export const STREAM = { accept: 'text/event-stream' };

/** Goes on for hours: an interval far above the spectrum makes every step a tiny one, though each gains. */
export const endless = (n = 150, options = {}) => ({
  matrix: gallery('poisson-2d', { n, rhs: 'random' }),
  method: { type: 'chebyshev', bounds: [1e4, 1e4] },
  preconditioner: { type: 'jacobi' },
  maxIterations: 1e9,
  ...options,
});

export async function* readEvents(response) {
  let text = '';
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
    const frames = (text + chunk).split('\n\n');
    text = frames.pop();
    for (const frame of frames.filter((lines) => lines.startsWith('id:'))) {
      const [id, type, data] = frame.split('\n').map((line) => line.slice(line.indexOf(' ') + 1));
      yield { id: Number(id), type, data: JSON.parse(data) };
    }
  }
}

export function form(parts) {
  const data = new FormData();
  for (const [name, value] of Object.entries(parts)) {
    if (typeof value === 'string' || value instanceof Uint8Array) data.append(name, new Blob([value]), name);
    else data.append(name, JSON.stringify(value));
  }
  return data;
}

export class Client {
  constructor(url, headers = {}) {
    Object.assign(this, { url, headers });
  }

  fetch(method, path, body = undefined, headers = {}, signal = undefined) {
    const isJson =
      body !== undefined &&
      typeof body !== 'string' &&
      !(body instanceof FormData) &&
      !(body instanceof Uint8Array);
    return fetch(this.url + path, {
      method,
      signal,
      body: isJson ? JSON.stringify(body) : body,
      headers: { ...(isJson && { 'content-type': 'application/json' }), ...this.headers, ...headers },
    });
  }

  async send(...args) {
    const response = await this.fetch(...args);
    const isJson = response.headers.get('content-type')?.includes('json');
    return {
      status: response.status,
      headers: response.headers,
      body: isJson ? await response.json() : new Uint8Array(await response.arrayBuffer()),
    };
  }

  get = (path, headers = {}) => this.send('GET', path, undefined, headers);
  post = (path, body, headers = {}, signal = undefined) => this.send('POST', path, body, headers, signal);
  delete = (path) => this.send('DELETE', path);
  solve = (body, headers = {}) => this.post('/v1/solve', body, headers);
  job = async (id) => (await this.get(`/v1/jobs/${id}`)).body;
  cancel = async (id) => (await this.post(`/v1/jobs/${id}/cancel`)).body;
  store = async (body) => (await this.post('/v1/matrices', body)).body;
  submit = async (body, headers = {}) => (await this.solve(body, { ...ASYNC, ...headers })).body.id;

  reaches(id, ...states) {
    return until(async () => {
      const job = await this.job(id);
      return states.includes(job.state) && job;
    });
  }

  ended = (id) => this.reaches(id, 'finished', 'failed', 'cancelled');

  /** The job's events, up to the first for which `isLast` holds. */
  async events(id, headers = {}, isLast = () => false) {
    const events = [];
    for await (const event of readEvents(
      await this.fetch('GET', `/v1/jobs/${id}/events`, undefined, headers),
    )) {
      events.push(event);
      if (isLast(event)) break;
    }
    return events;
  }

  /** Submits a job, and returns its id once it is iterating. */
  async underWay(body, headers = {}) {
    const id = await this.submit(body, headers);
    await this.events(id, {}, ({ type }) => type === 'progress');
    return id;
  }
}
