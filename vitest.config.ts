import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // On two cores the default is one worker, which leaves a core idle for most of the run.
    maxWorkers: Math.max(2, availableParallelism() - 1),
  },
})
