import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // On two cores the default is one worker. It takes three to keep both busy while tests wait for screens and disks.
    maxWorkers: Math.max(3, availableParallelism() - 1),
  },
})
