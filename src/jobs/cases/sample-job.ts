import { sampleCity } from '../../samples/sample-city'
import { historyImport, sendBlocks, type BlockEvent, type FoundNetwork } from './demand-imports'
import type { JobContext } from '../protocol'

export async function sampleJob(_request: null, { report }: JobContext<BlockEvent>): Promise<FoundNetwork> {
  const { name, tables, history } = sampleCity()
  return { name, tables, demand: await sendBlocks([historyImport(history)!], report), mappings: [], warnings: [] }
}
