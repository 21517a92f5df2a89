import { defineConfig } from 'electron-vite'

export default defineConfig({
  main: {
    build: {
      // Not `out`, which is where people naturally send `hubshift plan --out`.
      outDir: 'build/main',
      target: 'node18',
      sourcemap: true,
      rolldownOptions: {
        input: {
          cli: 'src/cli/main.ts',
          job: 'src/app/jobs/job-main.ts',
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
})
