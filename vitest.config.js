import { defineConfig } from 'vitest/config';

// Each of these folders under test/ needs something besides Node, and has a script of its own.
const suitesWithNeeds = ['data', 'redis', 'browser', 'package', 'clients'];
const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  cacheDir: '.cache/vite',
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: suitesWithNeeds.map((name) => `test/${name}/**`),
          setupFiles: ['test/support/checked-arena.ts'],
          isolate: false,
          ...timeouts,
        },
      },
      ...suitesWithNeeds.map((name) => ({
        test: { name, include: [`test/${name}/**/*.test.ts`], ...timeouts },
      })),
    ],
  },
});
