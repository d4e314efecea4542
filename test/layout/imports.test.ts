// The import graph of the product, read by the TypeScript compiler's scanner. Type imports count.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const LARGEST_CYCLE = 4;

function importGraph(folders) {
  const files = folders
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)),
    )
    .filter((file) => /\.tsx?$/.test(file));
  const moduleOf = (path) => path.replace(/\.(js|tsx?)$/, '');
  const byModule = new Map(files.map((file) => [moduleOf(file), file]));
  const importsOf = (file) =>
    ts
      .preProcessFile(readFileSync(join(ROOT, file), 'utf8'))
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .flatMap(({ fileName }) => byModule.get(moduleOf(join(dirname(file), fileName))) ?? []);
  return new Map(files.map((file) => [file, importsOf(file)]));
}

/** The strongly connected components of more than one file: each file of one reaches all the others. */
function cycles(graph) {
  const reached = new Map();
  for (const [file, imports] of graph) {
    const seen = new Set(imports);
    for (const next of seen) for (const further of graph.get(next)) seen.add(further);
    reached.set(file, seen);
  }
  return [...graph.keys()]
    .map((file) => [...reached.get(file)].filter((other) => reached.get(other).has(file)).sort())
    .filter((cycle, k, all) => cycle.length > 1 && all.findIndex(([first]) => first === cycle[0]) === k);
}

it('finds the cycles of a graph, and nothing that only leads to one', () => {
  const graph = { a: ['b'], b: ['c'], c: ['b', 'd'], d: ['e'], e: ['f'], f: ['d'] };
  expect(cycles(new Map(Object.entries(graph)))).toEqual([
    ['b', 'c'],
    ['d', 'e', 'f'],
  ]);
});

it(`has no import cycle of more than ${LARGEST_CYCLE} files`, () => {
  const graph = importGraph(['src', 'routes', 'workers']);
  expect([...graph.values()].flat().length).toBeGreaterThan(graph.size);
  expect(cycles(graph).filter((cycle) => cycle.length > LARGEST_CYCLE)).toEqual([]);
});
