// Replays the Dockerfile without a Docker engine: each stage is an empty folder that stands for its root, and
// the npm package `node` supplies the runtime of its base image. An instruction that it does not know fails it.
import { execFileSync, execSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { delimiter, join, posix } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import {
  cleanUp,
  freePort,
  launchServer,
  ROOT,
  temporaryFolder,
} from '../../bench/support/server-process.js';
import { Client, SMALL } from '../support/http.js';

afterAll(cleanUp);

function installRuntime(image) {
  const folder = temporaryFolder();
  const major = /^node:(\d+)/.exec(image)[1];
  execFileSync('npm', [
    'install',
    '--prefix',
    folder,
    '--ignore-scripts',
    `node-${process.platform}-${process.arch}@${major}`,
  ]);
  return join(folder, 'node_modules', `node-${process.platform}-${process.arch}`, 'bin');
}

function replay(dockerfile) {
  const [stages, runtimes] = [new Map(), new Map()];
  let stage;
  const inStage = (path, from = stage) => join(from.root, posix.resolve(from.workdir, path));
  const instructions = {
    FROM(image, _as, name) {
      if (!runtimes.has(image)) runtimes.set(image, installRuntime(image));
      stage = {
        root: temporaryFolder(),
        workdir: '/',
        env: { PATH: runtimes.get(image) + delimiter + process.env.PATH },
      };
      stages.set(name, stage);
    },
    WORKDIR: (path) => mkdirSync(inStage((stage.workdir = path)), { recursive: true }),
    ENV: (...pairs) => Object.assign(stage.env, Object.fromEntries(pairs.map((pair) => pair.split('=')))),
    COPY(...words) {
      const from = stages.get(/^--from=(.+)/.exec(words[0])?.[1] ?? '');
      const target = words.pop();
      for (const source of words.slice(from ? 1 : 0)) {
        const destination = inStage(target.endsWith('/') ? target + posix.basename(source) : target);
        const filter = (path) => !path.endsWith('.generated.ts');
        cpSync(from ? inStage(source, from) : join(ROOT, source), destination, {
          recursive: true,
          verbatimSymlinks: true,
          filter,
        });
      }
    },
    RUN(...words) {
      const command = words.map((word) => (word.startsWith('/') ? inStage(word) : word)).join(' ');
      const asCaller = command.replace('node:node', `${process.getuid()}:${process.getgid()}`);
      execSync(asCaller, {
        cwd: inStage('.'),
        env: { ...process.env, NODE_ENV: '', ...stage.env },
        stdio: 'pipe',
      });
    },
    USER: (name) => (stage.user = name),
    VOLUME: (path) => (stage.volume = path),
    EXPOSE: (port) => (stage.port = port),
    HEALTHCHECK: (...words) =>
      (stage.healthCheck = JSON.parse(words.slice(words.indexOf('CMD') + 1).join(' '))),
    CMD: (...words) => (stage.command = JSON.parse(words.join(' '))),
  };
  for (const line of dockerfile.split('\n').filter((text) => /^[A-Z]/.test(text))) {
    const [instruction, ...words] = line.split(/\s+/);
    instructions[instruction](...words);
  }
  for (const earlier of stages.values()) if (earlier !== stage) rmSync(earlier.root, { recursive: true });
  return { ...stage, inStage };
}

it(
  'the image runs on Node 24 as no root, passes its health check and solves',
  { timeout: 600_000 },
  async () => {
    const image = replay(readFileSync(join(ROOT, 'Dockerfile'), 'utf8'));
    expect(image).toMatchObject({ user: 'node', volume: image.env.KRYLOVD_DATA_DIR, port: image.env.PORT });
    const settings = {
      ...image.env,
      HOST: '127.0.0.1',
      PORT: `${await freePort()}`,
      KRYLOVD_DATA_DIR: image.inStage(image.volume),
    };
    const inImage = ([file, ...args]) =>
      execFileSync(file, args, { cwd: image.inStage('.'), env: settings, stdio: 'pipe' }).toString();
    expect(inImage(['node', '--version'])).toMatch(/^v24\./);
    expect(() => inImage(image.healthCheck)).toThrow();

    const server = await launchServer(settings, image.command, image.inStage('.'));
    inImage(image.healthCheck);
    const client = new Client(server.url);
    expect((await client.solve(SMALL)).body.result.status).toBe('converged');
    const threaded = {
      matrix: { format: 'gallery', name: 'poisson-2d', parameters: { n: 300 } },
      inline: false,
    };
    expect((await client.solve(threaded)).body.result.status).toBe('converged');
    expect(await server.stop()).toBe(0);
  },
);
