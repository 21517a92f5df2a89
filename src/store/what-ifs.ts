import type { IsoDate } from '../model/calendar'
import type { Message } from '../model/message'
import type { Signature } from '../model/signature'
import type { WhatIf } from '../model/what-if'
import type { Database } from './database'

/** Who made a what-if real, and what each of its changes then did. */
interface Adoption extends Signature {
  readonly date: IsoDate
  readonly changes: readonly Message[]
}

export interface StoredWhatIf {
  readonly id: number
  readonly networkId: number
  readonly whatIf: WhatIf
  readonly adoption: Adoption | null
}

type Row = Omit<StoredWhatIf, 'whatIf' | 'adoption'> & { json: string; adoption: string | null }

const SELECT = 'SELECT id, network_id AS networkId, json, adoption FROM what_ifs'

function toWhatIf({ json, adoption, ...row }: Row): StoredWhatIf {
  return { ...row, whatIf: JSON.parse(json) as WhatIf, adoption: JSON.parse(adoption ?? 'null') as Adoption | null }
}

/** Only the changes are kept, so a what-if always lies over its network as that is now. */
export class WhatIfs {
  constructor(private readonly db: Database) {}

  /** The latest first. */
  list(networkId: number): StoredWhatIf[] {
    return this.db.all<Row>(`${SELECT} WHERE network_id = ? ORDER BY id DESC`, networkId).map(toWhatIf)
  }

  get(id: number): StoredWhatIf | undefined {
    return this.db.all<Row>(`${SELECT} WHERE id = ?`, id).map(toWhatIf)[0]
  }

  add(networkId: number, whatIf: WhatIf): number {
    return this.db.run('INSERT INTO what_ifs (network_id, json) VALUES (?, ?)', networkId, JSON.stringify(whatIf))
  }

  update(id: number, whatIf: WhatIf): void {
    this.db.run('UPDATE what_ifs SET json = ? WHERE id = ?', JSON.stringify(whatIf), id)
  }

  markAdopted(id: number, adoption: Adoption): void {
    this.db.run('UPDATE what_ifs SET adoption = ? WHERE id = ?', JSON.stringify(adoption), id)
  }

  delete(id: number): void {
    this.db.run('DELETE FROM what_ifs WHERE id = ?', id)
  }
}
