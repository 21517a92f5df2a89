import { sampleCity } from '../../studies/city/sample-city'
import { historyImport, sendBlocks, type BlockEvent } from '../imports/demand-imports'
import type { JobContext } from '../jobs/protocol'
import type { FoundNetwork } from './add-network'

export async function sampleJob(_request: null, { report }: JobContext<BlockEvent>): Promise<FoundNetwork> {
  const { name, tables, history } = sampleCity()
  return { name, tables, demand: await sendBlocks([historyImport(history)!], report), mappings: [], warnings: [] }
}
