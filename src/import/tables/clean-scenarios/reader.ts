/** The entry of a thread that helps to read scenarios. */
import { parentPort } from 'node:worker_threads'
import { fillGrid, type Filling } from './grid-filler'

parentPort?.once('message', (filling: Filling) => parentPort?.postMessage(fillGrid(filling)))
