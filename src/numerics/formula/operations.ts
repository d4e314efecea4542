// What a formula can do, as makers of closures. Truth is 1 and falsehood 0.

/** Reads x, y, z and t from `at`. */
export type Term = (at: Float64Array) => number;

export type Binary = (a: Term, b: Term) => Term;

export const VARIABLES = ['x', 'y', 'z', 't'];

export const CONSTANTS = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
]);

export const power: Binary = (a, b) => (at) => {
  const base = a(at);
  const exponent = b(at);
  return exponent === 2 ? base * base : base ** exponent;
};

export const conditional =
  (test: Term, yes: Term, no: Term): Term =>
  (at) =>
    test(at) !== 0 ? yes(at) : no(at);

export type Comparison = (a: number, b: number) => boolean;

/** Whether each test holds between the terms on its two sides. No term is evaluated twice. */
export const comparisons =
  (terms: Term[], tests: Comparison[]): Term =>
  (at) => {
    for (let k = 0, left = terms[0](at); k < tests.length; k++) {
      const right = terms[k + 1](at);
      if (!tests[k](left, right)) return 0;
      left = right;
    }
    return 1;
  };

export const COMPARISONS = new Map<string, Comparison>([
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
  ['==', (a, b) => a === b],
  ['!=', (a, b) => a !== b],
]);

export const DISJUNCTIONS = new Map<string, Binary>([
  ['||', (a, b) => (at) => Number(a(at) !== 0 || b(at) !== 0)],
]);

export const CONJUNCTIONS = new Map<string, Binary>([
  ['&&', (a, b) => (at) => Number(a(at) !== 0 && b(at) !== 0)],
]);

export const SUMS = new Map<string, Binary>([
  ['+', (a, b) => (at) => a(at) + b(at)],
  ['-', (a, b) => (at) => a(at) - b(at)],
]);

export const PRODUCTS = new Map<string, Binary>([
  ['*', (a, b) => (at) => a(at) * b(at)],
  ['/', (a, b) => (at) => a(at) / b(at)],
]);

interface Callable {
  arity: number;
  /** Whether it also takes more arguments than that. */
  isVariadic?: boolean;
  make(terms: Term[]): Term;
}

const ofOne = (f: (value: number) => number): Callable => ({
  arity: 1,
  make:
    ([a]) =>
    (at) =>
      f(a(at)),
});

const ofTwo = (f: (a: number, b: number) => number, isVariadic = false): Callable => ({
  arity: 2,
  isVariadic,
  make: (terms) => terms.reduce((a, b) => (at) => f(a(at), b(at))),
});

const FROM_MATH = [
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
  'asinh',
  'acosh',
  'atanh',
  'exp',
  'log',
  'log2',
  'log10',
  'sqrt',
  'cbrt',
  'abs',
  'sign',
  'floor',
  'ceil',
] as const;

export const FUNCTIONS = new Map<string, Callable>([
  ...FROM_MATH.map((name) => [name, ofOne(Math[name])] as const),
  ['ln', ofOne(Math.log)],
  ['atan2', ofTwo(Math.atan2)],
  ['pow', ofTwo(Math.pow)],
  ['mod', ofTwo((a, b) => a - b * Math.floor(a / b))],
  ['min', ofTwo(Math.min, true)],
  ['max', ofTwo(Math.max, true)],
  ['hypot', ofTwo(Math.hypot, true)],
  ['if', { arity: 3, make: ([test, yes, no]) => conditional(test, yes, no) }],
]);
