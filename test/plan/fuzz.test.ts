// Mutants of the catalogue's examples. Each is refused as bad input or gets a finite result: anything else would be
// a 500. `npm run fuzz` runs many more, from the count and seed in FUZZ_RUNS and FUZZ_SEED.
import { expect, it } from 'vitest';
import { computations } from '../../src/compute/computations.js';
import { computeInProcess } from '../../src/compute/in-process.js';
import { supervisorFor } from '../../src/compute/library-call.js';
import { InputError, Interrupted } from '../../src/data/errors.js';
import { DEFAULT_SIZE_LIMITS } from '../../src/data/size-limits.js';
import { leastBytes } from '../../src/jobs/memory.js';
import { RandomStream } from '../../src/numerics/random.js';
import { catalogue } from '../../src/schema/catalogue.js';
import { jobKinds } from '../../src/schema/kinds.js';
import { survey } from '../../src/schema/survey.js';
import { validate } from '../../src/schema/validate.js';
import { SMALL } from '../support/http.js';
import { dense, relativeDistance, solve } from '../support/solve.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 250);
const MEMORY_BYTES = 2 ** 24;
const stream = new RandomStream(Number(process.env.FUZZ_SEED ?? 11));
const pick = (items) => items[Math.floor(stream.uniform() * items.length)];

const NUMBERS = [0, 1, 2, 3, 7, -1, 0.5, 1e-300, 1e300, -1e300, 1e-8, 1000, 2 ** 31];
const ODDITIES = [
  null,
  true,
  '',
  'x',
  [],
  [0],
  [1, 2],
  [[]],
  {},
  { type: 'none' },
  { id: 'none' },
  SMALL.matrix,
];
const AWKWARD = [
  [[0]],
  [
    [0, 0],
    [0, 0],
  ],
  [
    [0, 1],
    [1, 0],
  ],
  [
    [1, 1],
    [1, 1],
  ],
  [
    [1e300, 1],
    [1, 1e-300],
  ],
  [[1, 2, 3]],
  [
    [-1, 0],
    [0, -2],
  ],
  [
    [1e-320, 0],
    [0, 1e308],
  ],
];

const entries = [...catalogue].map(([schema, { example }]) => ({ schema, example }));
const schemaOf = (node) =>
  entries.filter(
    ({ schema }) =>
      schema.shape.type?.value === (node.type ?? '-') || schema.shape.name?.value === (node.name ?? '-'),
  );

function nodesOf(value, found = []) {
  if (typeof value === 'object' && value !== null) {
    found.push(value);
    for (const child of Object.values(value)) nodesOf(child, found);
  }
  return found;
}

/** A value that the option's own schema may well accept, so that the mutant gets past validation. */
function valueFor(schema) {
  let inner = schema;
  while (inner.unwrap && inner.def.type !== 'array') inner = inner.unwrap();
  const candidates = [
    ...NUMBERS,
    ...ODDITIES,
    false,
    ...(inner.options?.filter((option) => typeof option === 'string') ?? []),
  ];
  const accepted = candidates.filter((value) => schema.safeParse(value).success);
  return structuredClone(pick(accepted.length > 0 ? accepted : candidates));
}

const mutations = [
  function setOption(request) {
    const node = pick(nodesOf(request).filter((candidate) => schemaOf(candidate).length > 0));
    if (!node) return;
    const { shape } = pick(schemaOf(node)).schema;
    const [target, options] = shape.parameters
      ? [(node.parameters ??= {}), shape.parameters.unwrap().shape]
      : [node, shape];
    const name = pick(Object.keys(options));
    if (name && typeof target === 'object') target[name] = valueFor(options[name]);
  },
  function replaceValue(request) {
    const node = pick(nodesOf(request));
    const key = pick(Object.keys(node));
    if (key) node[key] = structuredClone(pick(typeof node[key] === 'number' ? NUMBERS : ODDITIES));
  },
  function borrowField(request) {
    const other = pick(
      entries.filter(({ example }) => 'problem' in example === 'problem' in request),
    ).example;
    const key = pick(Object.keys(other));
    request[key] = structuredClone(other[key]);
  },
  function takeAwkwardMatrix(request) {
    if (request.problem) return;
    const rows = pick(AWKWARD);
    Object.assign(request, { matrix: dense(structuredClone(rows)), rhs: rows.map(() => pick(NUMBERS)) });
  },
];

function outcomeOf(kind, request) {
  const [compute, schema] = [computations[kind], jobKinds[kind].request];
  try {
    if (leastBytes(survey(kind, validate(schema, request), DEFAULT_SIZE_LIMITS)) > MEMORY_BYTES)
      return 'refused';
    const supervisor = supervisorFor({ threads: 1, timeLimitSeconds: 0.1 });
    const result = computeInProcess(compute, schema, request, { supervisor, memoryBytes: 8 * MEMORY_BYTES });
    const { details: _details, ...figures } = result;
    // JSON turns what is not finite into null.
    return jobKinds[kind].result.safeParse(figures).error?.message.slice(0, 400) ?? 'answered';
  } catch (error) {
    return error instanceof InputError || error instanceof Interrupted ? 'refused' : error.stack;
  }
}

it(
  'refuses or answers every mutant, and solves rightly afterwards',
  { timeout: 120_000 + 1000 * RUNS },
  () => {
    const outcomes = Array.from({ length: RUNS }, () => {
      const request = structuredClone(pick(entries).example);
      for (let count = pick([1, 1, 2, 3]); count > 0; count--) pick([mutations[0], ...mutations])(request);
      const analysed = !request.problem && stream.uniform() < 0.1;
      const sent = analysed ? { matrix: request.matrix, preconditioner: request.preconditioner } : request;
      const kind = request.problem ? 'control' : analysed ? 'analyze' : 'solve';
      return { kind, request: JSON.stringify(sent), outcome: outcomeOf(kind, sent) };
    });
    expect(outcomes.filter(({ outcome }) => outcome !== 'refused' && outcome !== 'answered')).toEqual([]);
    expect(outcomes.filter(({ outcome }) => outcome === 'answered').length).toBeGreaterThan(RUNS / 4);
    expect(relativeDistance(solve(SMALL).x, [1, 2, 3])).toBeLessThan(1e-8);
  },
);
