// `npm start`: sets up, then runs `hubshift app`, which falls back to a browser and says why.
import './setup.mjs'
import { installElectron, lacksDisplay } from './electron.mjs'

if (!lacksDisplay) installElectron()
process.argv.splice(2, 0, 'app')
await import('../bin/hubshift.js')
