/** The names of runs that are made from another: "Week of 4 Jan 2027, edited". */
import { t } from '../../text/say'
import type { SavedRun } from './staleness'

const MAX_NAME_LENGTH = 200

type Naming = NonNullable<SavedRun['inputs']['naming']>

/** The name without the remarks that hubshift added. A name that the planner gave is kept whole. */
function stemOf({ name, inputs: { naming } }: SavedRun): string {
  return naming?.name === name ? naming.stem : name
}

/** Cuts the name, so that with its remark it can still be saved as a name. */
function fitted(name: string, withRemark: (name: string) => string): string {
  return withRemark(name.slice(0, MAX_NAME_LENGTH - withRemark('').length))
}

export function namedAsEdited(run: SavedRun): Naming {
  const name = run.inputs.edited ? run.name : fitted(run.name, (name) => t('run.name.edited', { name }))
  return { name, stem: stemOf(run) }
}

export function namedAsUnedited(run: SavedRun): Naming {
  const stem = stemOf(run)
  return { name: stem, stem }
}

/** The number of modules takes the place of any earlier remark. */
export function namedByMoves(run: SavedRun, moved: number): Naming {
  const stem = stemOf(run)
  return { name: fitted(stem, (name) => t('run.name.moved', { name, moved })), stem }
}
