import { defineConfig } from 'vitest/config';

const shared = { chaiConfig: { truncateThreshold: 300 }, testTimeout: 60_000, isolate: false };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          ...shared,
          name: 'library',
          include: ['test/**/*.test.ts'],
          exclude: ['test/browser/**'],
          // By default one core stays idle, which on two is half of them.
          maxWorkers: '100%',
        },
      },
      // A project of its own, so that the site is built only when these tests are among those run.
      {
        test: {
          ...shared,
          name: 'browser',
          include: ['test/browser/**/*.test.ts'],
          globalSetup: 'test/browser/support/serve-site.ts',
          // Chromium uses several cores, so these run apart from the others.
          sequence: { groupOrder: 1 },
          expect: { poll: { timeout: 30_000 } },
        },
      },
    ],
  },
});
