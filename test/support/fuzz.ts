// Sample files of every format and ways to damage them. FUZZ_RUNS and FUZZ_SEED lengthen and vary a run.
import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { RandomStream } from '../../src/numerics/random.js';

const FIXTURES = new URL('../fixtures/formats/', import.meta.url);

export const fuzzSettings = (runs: number) => ({
  numRuns: Number(process.env.FUZZ_RUNS ?? runs),
  seed: Number(process.env.FUZZ_SEED ?? 1),
});

export const fixture = (name: string) => readFileSync(new URL(name, FIXTURES));

const TEXTS = {
  'coordinate.mtx':
    '%%MatrixMarket matrix coordinate complex hermitian\n% c\n3 3 3\n1 1 2.5 0\n3 1 1e-3 -2\n3 3 7 0\n',
  'array.mtx': '%%MatrixMarket matrix array real symmetric\n2 2\n1.5\n-2\n3D0\n',
  'dense.csv': ',a,b\n0,4.5,"1"\n1,(1+2j),-3e2\n',
  'triplets.csv': 'row;col;value\r\n1;1;4,5\r\n2;1;-1\r\n2;2;3\r\n',
  'abaqus.mtx': '7,1, 7,1, 4.0e+00\n7,2, 7,1, -1.0e+00\n7,2, 7,2, 3.0e+00\n-1,1, -1,1, 2.0e+00\n',
  'column.txt': '# b\n1.5\n\n-2e3\n0.25-100\n',
  'loads.rsa':
    'title\n 4 1 1 1 1\nRSA 2 2 3 0\n(3I2) (3I1) (1P3D8.1) (2F4.1)\nF 1 0\n 1 3 4\n122\n 4.0D+00-1.0D+00    30.0\n  25-1.5\n',
};

/** Valid files, and a few that are refused by name. */
export function sampleFiles(): { name: string; bytes: Buffer }[] {
  const saved = readdirSync(FIXTURES).filter((name) => !name.endsWith('.py'));
  return [
    ...saved.map((name) => ({ name, bytes: fixture(name) })),
    { name: 'suitesparse.tar', bytes: gunzipSync(fixture('suitesparse.tar.gz')).subarray(0, 3584) },
    ...Object.entries(TEXTS).map(([name, text]) => ({ name, bytes: Buffer.from(text) })),
  ];
}

const INSERTS = [
  '-',
  '0',
  '.',
  ',',
  ';',
  '"',
  '(',
  ' ',
  '\t',
  '\n',
  '\r',
  '#',
  'e',
  'nan',
  '1e999',
  '4294967296',
  '\0',
  '\xff\xff\xff\x7f',
];

/** A copy with one to three bytes or runs changed, inserted, dropped, repeated or cut off. */
export function mutate(bytes: Buffer, random: RandomStream): Buffer {
  const below = (count: number) => Math.floor(random.uniform() * count);
  for (let left = 1 + below(3); left > 0; left--) {
    const at = below(bytes.length);
    const insert = Buffer.from(INSERTS[below(INSERTS.length)], 'latin1');
    const [middle, resume] = [
      [Buffer.of(below(256)), at + 1],
      [Buffer.of(bytes[at] ^ (1 << below(8))), at + 1],
      [insert, at + insert.length],
      [insert, at],
      [Buffer.of(), at + below(9)],
      [bytes.subarray(at, at + below(30)), at],
      [Buffer.of(), bytes.length],
    ][below(7)];
    bytes = Buffer.concat([bytes.subarray(0, at), middle, bytes.subarray(resume)]);
  }
  return bytes;
}

export function* mutants(bytes: Buffer, runs: number) {
  const { numRuns, seed } = fuzzSettings(runs);
  const random = new RandomStream(seed);
  for (let run = 0; run < numRuns; run++) yield mutate(bytes, random);
}
