/** Seeing, changing and forgetting remembered answers. They serve later files; what has been imported stays as it was read. */
import type { CheckedRequest } from '../../api/contract'
import type { RememberedAnswers } from '../../api/imports'
import { mappingSchema } from '../../model/import-mapping'
import { msg } from '../../model/message'
import { fold } from '../../model/sheet-text'
import type { AnswerChange } from '../../store/mappings'
import { recordOf, tablesOf } from '../networks/current'
import { write, type Context } from '../service/context'
import { badField, badRequest, found } from '../service/failures'
import { answerKey, fileKinds, mappingOf, overruledBy, type FileKind } from './remembered'

export function listAnswers(context: Context, { networkId }: CheckedRequest<'listAnswers'>): RememberedAnswers[] {
  const isOverruled = overruledBy(tablesOf(context, networkId).hubs)
  return fileKinds(context, networkId).map(({ key, table, headings, file = null, answers, sources }) => ({
    kind: key,
    table,
    headings,
    file,
    sources: [...sources],
    answers: [...answers.values()].map((answer) => {
      const { option, word = null, value = null } = answer
      return { option, word, value, isOverruled: isOverruled(answer) }
    }),
  }))
}

function change(
  context: Context,
  { networkId, kind: key }: { networkId: number; kind: string },
  answersFor: (kind: FileKind) => AnswerChange[],
): void {
  write(context, networkId, () => {
    const kinds = fileKinds(context, recordOf(context, networkId).id)
    const kind = found(
      kinds.find((each) => each.key === key),
      msg('remembered.missing'),
    )
    const { table, headings, isRefusals } = kind
    context.store.mappings.addChange(networkId, { table, headings, isRefusals, answers: answersFor(kind) })
  })
}

export function changeAnswer(context: Context, request: CheckedRequest<'changeAnswer'>): void {
  const { networkId, option, word, value } = request
  const answer = { option, word, value }
  const checked = mappingSchema.safeParse(mappingOf([answer]))
  if (!checked.success) throw badRequest(checked.error)
  if (option === 'aliases' && !tablesOf(context, networkId).hubs.some(({ hub_id }) => hub_id === value)) {
    throw badField('value', msg('remembered.no-such-hub', { id: String(value) }))
  }
  change(context, request, ({ headings, answers }) => {
    if (option !== 'source') found(answers.get(answerKey(answer)), msg('remembered.missing'))
    const isWide = mappingOf(answers.values()).shape === 'wide'
    if (option === 'map' && typeof value === 'string' && !isWide && !headings.includes(fold(value))) {
      throw badField('value', msg('remembered.no-such-column', { heading: value }))
    }
    return [answer]
  })
}

export function forgetAnswers(context: Context, request: CheckedRequest<'forgetAnswers'>): void {
  change(context, request, ({ answers }) =>
    request.only
      ? [request.only]
      : [{ option: 'source' }, ...[...answers.values()].map(({ option, word }) => ({ option, word }))],
  )
}
