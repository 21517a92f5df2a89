import type { EngineName } from '../../model/plan'
import { InputError } from '../../model/problems'
import type { Engine } from './highs'
import { loadNativeEngine } from './native'
import { loadWasmEngine } from './wasm'

export interface EngineChoice {
  /** By default, native where it loads. */
  readonly engine?: EngineName
  readonly highsLibrary?: string
}

/** Loads the engine asked for. With no choice made, falls back to WebAssembly and says why in `warning`. */
export async function loadEngine({
  engine,
  highsLibrary,
}: EngineChoice): Promise<{ engine: Engine; warning?: string }> {
  if (engine === 'wasm') return { engine: await loadWasmEngine() }
  let cause = 'is not installed (install micromamba, then run "npm run setup")'
  try {
    if (highsLibrary !== undefined) return { engine: await loadNativeEngine(highsLibrary) }
  } catch (error) {
    cause = `could not be loaded from ${highsLibrary} (${error instanceof Error ? error.message : String(error)})`
  }
  if (engine === 'native') throw new InputError(`Native HiGHS ${cause}. Use --engine wasm to plan without it.`)
  return {
    engine: await loadWasmEngine(),
    warning: `Native HiGHS ${cause}, so the slower WebAssembly engine was used.`,
  }
}
