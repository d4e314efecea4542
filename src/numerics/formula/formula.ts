// Formulas in x, y, z and t, such as "sin(pi*x)*y^2", parsed by recursive descent into closures.
import { InputError } from '../../data/errors.js';
import {
  type Binary,
  type Comparison,
  comparisons,
  COMPARISONS,
  conditional,
  CONJUNCTIONS,
  CONSTANTS,
  DISJUNCTIONS,
  FUNCTIONS,
  power,
  PRODUCTS,
  SUMS,
  type Term,
  VARIABLES,
} from './operations.js';
import { formulaFault, type Token, tokenize } from './tokens.js';

const DEEPEST_NESTING = 64;

export interface CompiledFormula {
  /** Throws an InputError that names the point where the value is not finite. */
  (x: number, y: number, z?: number, t?: number): number;
  /** Those of x, y, z and t that it uses. */
  readonly variables: ReadonlySet<string>;
}

class Parser {
  readonly variables = new Set<string>();
  private next = 0;
  private depth = 0;

  constructor(private readonly tokens: Token[]) {}

  formula(): Term {
    const term = this.expression();
    this.expect('', 'an operator belongs there. Write a product with *, as in 2*x, and equality with ==.');
    return term;
  }

  private get token(): Token {
    return this.tokens[this.next];
  }

  private accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.next++;
    return true;
  }

  private expect(text: string, problem = `"${text}" or an operator belongs there.`): void {
    if (!this.accept(text)) throw formulaFault(this.token, problem);
  }

  private nested(parse: () => Term): Term {
    if (++this.depth > DEEPEST_NESTING) {
      throw formulaFault(this.token, `it is nested over ${DEEPEST_NESTING} deep. Simplify it.`);
    }
    const term = parse();
    this.depth--;
    return term;
  }

  private expression(): Term {
    return this.nested(() => {
      const test = this.chain(DISJUNCTIONS, () => this.chain(CONJUNCTIONS, () => this.negation()));
      if (!this.accept('?')) return test;
      const yes = this.expression();
      this.expect(':');
      return conditional(test, yes, this.expression());
    });
  }

  private operator<T>(operators: Map<string, T>): T | undefined {
    const operator = operators.get(this.token.text);
    if (operator) this.next++;
    return operator;
  }

  private chain(operators: Map<string, Binary>, operand: () => Term): Term {
    let term = operand();
    for (let join; (join = this.operator(operators));) term = join(term, operand());
    return term;
  }

  private negation(): Term {
    if (!this.accept('!')) return this.comparison();
    const term = this.nested(() => this.negation());
    return (at) => Number(term(at) === 0);
  }

  /** 0 < x < 1 means what it does in mathematics. */
  private comparison(): Term {
    const sum = (): Term => this.chain(SUMS, () => this.chain(PRODUCTS, () => this.signed()));
    const terms = [sum()];
    const tests: Comparison[] = [];
    for (let test; (test = this.operator(COMPARISONS)); terms.push(sum())) tests.push(test);
    return tests.length === 0 ? terms[0] : comparisons(terms, tests);
  }

  /** A power binds tighter than the sign before it, and groups to the right: -x^2, 2^-x, 2^3^2. */
  private signed(): Term {
    const operand = (): Term => this.nested(() => this.signed());
    if (this.accept('+')) return operand();
    if (this.accept('-')) {
      const term = operand();
      return (at) => -term(at);
    }
    const base = this.primary();
    return this.accept('^') ? power(base, operand()) : base;
  }

  private primary(): Term {
    const { token } = this;
    if (this.accept('(')) {
      const term = this.expression();
      this.expect(')');
      return term;
    }
    if (token.kind !== 'number' && token.kind !== 'name') {
      throw formulaFault(token, 'a number, a name or "(" belongs there.');
    }
    this.next++;
    const value = token.kind === 'number' ? Number(token.text) : CONSTANTS.get(token.text);
    if (value !== undefined) return () => value;
    const slot = VARIABLES.indexOf(token.text);
    if (slot < 0) return this.call(token);
    this.variables.add(token.text);
    return (at) => at[slot];
  }

  private call(name: Token): Term {
    const callable = FUNCTIONS.get(name.text);
    if (!callable) {
      const known = [...VARIABLES, ...CONSTANTS.keys(), ...FUNCTIONS.keys()];
      throw formulaFault(name, `that name is unknown. Use ${known.join(', ')}.`);
    }
    this.expect('(', `"(" belongs there, as in ${name.text}(x).`);
    const terms = [this.expression()];
    while (this.accept(',')) terms.push(this.expression());
    this.expect(')');
    const { arity, isVariadic } = callable;
    if (terms.length === arity || (isVariadic && terms.length > arity)) return callable.make(terms);
    throw formulaFault(
      name,
      `it takes ${arity}${isVariadic ? ' or more' : ''} argument(s), not ${terms.length}.`,
    );
  }
}

export function compileFormula(formula: string | number): CompiledFormula {
  const parser = new Parser(tokenize(String(formula)));
  const term = parser.formula();
  const at = new Float64Array(VARIABLES.length);
  const evaluate = (x: number, y: number, z = 0, t = 0): number => {
    at[0] = x;
    at[1] = y;
    at[2] = z;
    at[3] = t;
    const value = term(at);
    if (Number.isFinite(value)) return value;
    const place = [...parser.variables].map((name) => `${name} = ${at[VARIABLES.indexOf(name)]}`).join(', ');
    throw new InputError(
      'not-finite',
      `The formula "${formula}" gives ${value}${place && ` at ${place}`}. Make it finite everywhere, as with if(test, a, b).`,
    );
  };
  return Object.assign(evaluate, { variables: parser.variables });
}
