/** The entry of a thread that helps to read scenarios. */
import { parentPort } from 'node:worker_threads'
import { fillGrid, type FillTask } from './grid-filler'

parentPort?.once('message', (task: FillTask) => parentPort?.postMessage(fillGrid(task)))
