import react from '@vitejs/plugin-react'
import { defineConfig } from 'electron-vite'
import { pdfResources } from './scripts/pdf-resources'

export default defineConfig({
  main: {
    plugins: [pdfResources()],
    build: {
      // Not `out`, which is where people naturally send `hubshift plan --out`.
      outDir: 'build/main',
      target: 'node18',
      sourcemap: true,
      rolldownOptions: {
        input: {
          main: 'src/main/main.ts',
          cli: 'src/cli/main.ts',
          job: 'src/app/jobs/job-main.ts',
          worker: 'src/solver/threads/worker.ts',
        },
        // `import('koffi')` fails inside an asar archive, so dynamic imports become `require` calls.
        output: {
          format: 'cjs',
          entryFileNames: '[name].cjs',
          chunkFileNames: 'chunks/[name]-[hash].cjs',
          dynamicImportInCjs: false,
        },
      },
    },
  },
  preload: {
    build: {
      outDir: 'build/preload',
      target: 'node18',
      rolldownOptions: {
        input: { preload: 'src/preload/preload.ts' },
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    plugins: [react()],
    build: { outDir: 'build/renderer', target: 'chrome114', minify: true, chunkSizeWarningLimit: 2000 },
  },
})
