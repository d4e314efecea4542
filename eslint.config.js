import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// A layer may import only the layers after it.
const layers = ['cli', 'server', 'routes', 'jobs', 'workers', 'plan', 'formats', 'schema', 'numerics'];
const folderOf = (layer) => (['routes', 'workers'].includes(layer) ? layer : `src/${layer}`);

const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });
const earlierThan = (layer) => ({
  regex: `^(\\.\\./)+(src/)?(${layers.slice(0, layers.indexOf(layer)).join('|')})/`,
  message: `Imports point one way: ${layers.join(' -> ')}.`,
});
const packages = { regex: '^(?!\\.|node:)', message: 'The numerics depend on no package.' };

export default defineConfig(
  { ignores: ['dist', '.cache', 'data', 'openapi', '**/*.generated.ts'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['{src,routes,workers,bench}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...layers.slice(1).map((layer) => ({
    files: [`${folderOf(layer)}/**/*.ts`],
    rules: forbid(earlierThan(layer)),
  })),
  {
    files: ['src/{client,web}/**/*.ts'],
    languageOptions: { globals: globals.browser },
    rules: forbid({
      regex: '^(node:|\\.\\./(?!client/|\\.\\./openapi/))',
      message: 'It runs in browsers, and knows the service by its OpenAPI document alone.',
    }),
  },
  { files: ['src/numerics/**/*.ts'], rules: forbid(earlierThan('numerics'), packages) },
  {
    files: ['src/numerics/kernels/*.ts'],
    rules: forbid(
      { regex: '^\\.\\./(?!errors\\.js|scalar\\.js)', message: 'Kernels are the last layer.' },
      packages,
    ),
  },
);
