import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// A layer may import only the layers after it.
const layers = [
  'cli',
  'server',
  'routes',
  'jobs',
  'workers',
  'compute',
  'plan',
  'formats',
  'schema',
  'numerics',
  'runtime',
  'data',
];
// So may a folder of the numerics.
const numerics = [
  'control',
  'gallery',
  'fem',
  'two-level',
  'prepare',
  'properties',
  'absolute',
  'saddle-point',
  'multigrid',
  'preconditioners',
  'least-squares',
  'direct',
  'krylov',
  'spectrum',
  'block',
  'monitor',
  'dense',
  'sparse',
  'operators',
  'formula',
  'kernels',
];
const folderOf = (layer) => (['routes', 'workers'].includes(layer) ? layer : `src/${layer}`);

const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });
const earlierIn = (order, folder) => ({
  regex: `^(\\.\\./)+(src/)?(${order.slice(0, order.indexOf(folder)).join('|')})/`,
  message: `Imports point one way: ${order.join(' -> ')}.`,
});
const earlierThan = (layer) => earlierIn(layers, layer);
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
    files: ['{src,routes,workers,bench}/**/*.{ts,tsx}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...layers.slice(1).map((layer) => ({
    files: [`${folderOf(layer)}/**/*.ts`],
    rules: forbid(earlierThan(layer)),
  })),
  {
    files: ['src/{client,web}/**/*.{ts,tsx}'],
    languageOptions: { globals: globals.browser },
    rules: forbid({
      regex: `^(node:|(\\.\\./)+(index\\.js|(${layers.join('|')})/))`,
      message: 'It runs in browsers, and knows the service by its OpenAPI document alone.',
    }),
  },
  ...['runtime', 'data'].map((layer) => ({
    files: [`src/${layer}/**/*.ts`],
    rules: forbid(earlierThan(layer), packages),
  })),
  {
    files: ['{src,routes,workers,bench}/**/*.ts'],
    ignores: ['src/runtime/**', 'src/numerics/kernels/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'ImportSpecifier[imported.name=/^(ptr|rawKernels|parallel\\w*)$/]',
          message: 'Only numerics/kernels/ handles addresses. Call a wrapper.',
        },
      ],
    },
  },
  ...numerics.map((folder, place) => ({
    files: [`src/numerics/${folder}/**/*.ts`],
    ignores: ['src/numerics/kernels/assembly/**'],
    rules: forbid(earlierThan('numerics'), packages, ...(place > 0 ? [earlierIn(numerics, folder)] : [])),
  })),
);
