import type { EngineCheck } from '../api/session'
import { isMessage, msg } from '../model/message'
import { tryNativeEngine } from '../solver/engine/load-engine'
import { loadWasmEngine } from '../solver/engine/wasm'
import type { JobContext } from './protocol'

/** A job, because a damaged library can crash the process that loads it. */
export async function engineJob(_request: undefined, { installation }: JobContext): Promise<EngineCheck> {
  const native = await tryNativeEngine(installation.highsLibrary)
  if (!isMessage(native)) return { name: 'native', version: native.version, library: installation.highsLibrary! }
  await loadWasmEngine()
  return { name: 'wasm', whyNotNative: msg('doctor.why-not-native', { reason: native }) }
}
