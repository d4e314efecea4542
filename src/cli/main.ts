#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { readConfig } from '../server/config.js';
import { ownerOfBareKey } from '../server/keys.js';
import { EXIT, type JobFlags, readJson, runJob } from './job-command.js';
import type { JobsFlags } from './jobs-command.js';

const { version, description } = createRequire(import.meta.url)('#package.json');
const program = new Command('krylovd').description(description).version(version).exitOverride();

function number(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

/** `cg` is short for {"type": "cg"}. */
const spec = (text: string): object => (/^[\w-]+$/.test(text) ? { type: text } : readJson(text));

const keyOption = (): Option => new Option('--key <key>', "the server's key").env('KRYLOVD_API_KEY');

function jobCommand(name: string, summary: string): Command {
  return program
    .command(name)
    .description(summary)
    .option('--request <json>', 'further fields of the request: JSON, or a file of it')
    .option('--files <json>', 'how to read ambiguous files, such as {"matrix": {"layout": "triplets"}}')
    .option('--time-limit <seconds>', 'stop after this long', number)
    .option('--threads <count>', 'the maximum number of threads', number)
    .option('--url <url>', 'run it on this server, and not here')
    .addOption(keyOption())
    .option('--label <text>', 'your own name for the job on the server')
    .option('--no-keep', 'leave nothing of the job on the server')
    .option('--json', 'print the job as JSON');
}

function iterativeCommand(name: string, summary: string): Command {
  return jobCommand(name, summary)
    .option('-o, --output <file>', 'write the answer, in the format that the name ends in')
    .option('-m, --method <type>', 'a type, or JSON with its options', spec)
    .option('-t, --tolerance <value>', 'the relative accuracy (default: 1e-8)', number)
    .option('--max-iterations <count>', 'the maximum number of iterations', number);
}

iterativeCommand('solve', 'solve a linear system')
  .argument('[matrix]', 'a matrix file, or - for standard input')
  .argument('[rhs]', 'the right-hand side, unless the matrix file holds it')
  .option('-p, --preconditioner <type>', 'a type, or JSON with its options', spec)
  .option('--x0 <file>', 'the initial guess; like any vector, it may be job:ID or job:ID/ARRAY')
  .option('--coordinates <file>', 'the positions of the nodes, which speed up elasticity')
  .option('--operation <name>', 'transpose or adjoint: solve with that form of the matrix')
  .option('--sequence <name>', 'share work with the other solves of this name on the server')
  .action(async (matrix: string | undefined, rhs: string | undefined, flags: JobFlags) => {
    process.exitCode = await runJob(
      'solve',
      {},
      { matrix, rhs, x0: flags.x0, coordinates: flags.coordinates },
      flags,
    );
  });

const CONTROL_FILES = [
  'stiffness',
  'mass',
  'observationMatrix',
  'controlMatrix',
  'controlMass',
  'target',
  'source',
  'mesh',
];
const control = iterativeCommand('control', 'solve an optimal control problem')
  .argument('<problem>', 'the problem, or the whole request: JSON, or a file of it')
  .option('--array <name>', 'the array that -o writes', 'control')
  .action(async (problem: string, flags: JobFlags) => {
    const json = readJson(problem);
    const paths = Object.fromEntries(CONTROL_FILES.map((part) => [part, flags[part]]));
    process.exitCode = await runJob('control', 'type' in json ? { problem: json } : json, paths, flags);
  });
for (const part of CONTROL_FILES) control.option(`--${part} <file>`, `the problem's ${part}`);

jobCommand('analyze', 'say what a matrix is, and what would be chosen for it')
  .argument('[matrix]', 'a matrix file, or - for standard input')
  .option('-p, --preconditioner <type>', 'estimate the spectrum with it applied', spec)
  .action(async (matrix: string | undefined, flags: JobFlags) => {
    process.exitCode = await runJob('analyze', {}, { matrix }, flags);
  });

program
  .command('jobs')
  .description("list or delete a server's jobs, or show the request of one")
  .argument('[id]', 'show the request of this job')
  .option('--url <url>', 'the server', 'http://localhost:8080')
  .addOption(keyOption())
  .option('--label <text>', 'only jobs with this label')
  .option('--state <state>', 'only jobs in this state')
  .option('--kind <kind>', 'only solve, control or analyze')
  .option('--limit <count>', 'the maximum number of jobs to list (default: 100)', number)
  .option('--delete', 'delete the jobs that are chosen')
  .option('--json', 'print JSON')
  .action(async (id: string | undefined, flags: JobsFlags) => {
    console.log(await (await import('./jobs-command.js')).runJobsCommand(id, flags));
  });

program
  .command('owner')
  .description("print the name under which KRYLOVD_NAMED_KEYS reaches a bare key's data")
  .addOption(keyOption().makeOptionMandatory())
  .action(({ key }: { key: string }) => console.log(ownerOfBareKey(key)));

program
  .command('serve')
  .description('run the service; the KRYLOVD_* variables hold its other settings')
  .addOption(new Option('--host <address>', 'default: 127.0.0.1').env('HOST'))
  .addOption(new Option('--port <number>', 'default: 8080').env('PORT'))
  .addOption(new Option('--data-dir <folder>', 'default: ./data').env('KRYLOVD_DATA_DIR'))
  .action(async ({ host, port, dataDir }: Record<string, string | undefined>) => {
    const { serveUntilSignalled } = await import('../server/server.js');
    await serveUntilSignalled(
      readConfig({ ...process.env, HOST: host, PORT: port, KRYLOVD_DATA_DIR: dataDir }),
    );
    process.exit(EXIT.ok);
  });

try {
  await program.parseAsync();
} catch (error) {
  // Commander has printed its own message.
  if (!(error instanceof CommanderError)) console.error(`krylovd: ${(error as Error).message}`);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.ok : EXIT.error;
}
