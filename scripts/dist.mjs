// `npm run dist`: sets up, then packs the desktop app for this platform. With `--dir`, it stops at the unpacked app.
import './setup.mjs'
import { runNode } from './toolchain.mjs'

// electron-builder needs Node 22.
process.exitCode = runNode('scripts/dist/pack.mjs', process.argv.slice(2))
