import type { EngineName } from '../../model/plan'
import { InputError } from '../../model/problems'
import type { Engine } from './highs'
import { loadNativeEngine, type NativeEngine } from './native'
import { loadWasmEngine } from './wasm'

export interface EngineChoice {
  /** By default, native where it loads. */
  readonly engine?: EngineName
  readonly highsLibrary?: string
}

/** Native HiGHS, or the start of a sentence that says why it cannot be had. */
export async function tryNativeEngine(highsLibrary: string | undefined): Promise<NativeEngine | string> {
  if (highsLibrary === undefined) return 'Native HiGHS is not installed (install micromamba, then run "hubshift setup")'
  try {
    return await loadNativeEngine(highsLibrary)
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error)
    return `Native HiGHS could not be loaded from ${highsLibrary} (${cause})`
  }
}

/** Loads the engine asked for. With no choice made, falls back to WebAssembly and says why in `warning`. */
export async function loadEngine({
  engine,
  highsLibrary,
}: EngineChoice): Promise<{ engine: Engine; warning?: string }> {
  if (engine === 'wasm') return { engine: await loadWasmEngine() }
  const native = await tryNativeEngine(highsLibrary)
  if (typeof native !== 'string') return { engine: native }
  if (engine === 'native') throw new InputError(`${native}. Use --engine wasm to plan without it.`)
  return { engine: await loadWasmEngine(), warning: `${native}, so the slower WebAssembly engine was used.` }
}
