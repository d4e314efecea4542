// npm run bench [-- name ...] runs the benchmarks, the long soak only by name.
// With --write it renews their parts of docs/benchmarks.md.
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { Lab, type Section } from './support/lab.js';
import { markdownHeader, markdownRow, writePart } from './support/markdown.js';
import { cleanUp, launchServer } from './support/server-process.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { write: { type: 'boolean' }, repeats: { type: 'string', default: '3' } },
});

async function run(name: string, { title, method, columns, rows }: Section): Promise<void> {
  const machine = `${availableParallelism()} cores of an ${cpus()[0].model.trim()}, Node ${process.versions.node}`;
  const command = `\`npm run bench -- ${name}${values.repeats === '3' ? '' : ` --repeats ${values.repeats}`}\``;
  const lines = [`## ${title}\n`, `${method}\n`, `${command} on ${machine}:\n`, markdownHeader(columns)];
  console.log(lines.join('\n'));
  for await (const cells of rows(new Lab(await launchServer(), Number(values.repeats)))) {
    lines.push(markdownRow(cells));
    console.log(lines.at(-1));
  }
  console.log();
  if (values.write && lines.length > 4) writePart('benchmarks', title, lines.join('\n'));
}

const folder = new URL('sections/', import.meta.url);
const names = readdirSync(folder).map((file) => file.replace('.js', ''));
const unknown = positionals.find((name) => !names.includes(name));
if (unknown) throw new Error(`There is no benchmark ${unknown}. There are ${names.join(', ')}.`);
for (const name of positionals.length > 0 ? positionals : names.filter((one) => one !== 'soak')) {
  try {
    await run(name, (await import(new URL(`${name}.js`, folder).href)).default);
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  } finally {
    await cleanUp();
  }
}
