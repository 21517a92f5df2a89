/** What a word in a column of steps or statuses says has happened to a parcel. */
import { fold } from '../../model/sheet-text'

/**
 * The first kind that has a phrase of the text is its kind, so "ready for pickup" is no pickup and "not collected" no
 * leaving. Case and accents do not matter. `*` stands for any ending, and a phrase after `=` must be the whole text.
 */
const PHRASES = {
  /** The hub had no room. */
  full: `=full, =voll, =plein, =pleine, =lleno, =llena, =pieno, =cheio, =vol, =pelny, =overflow, locker* full, locker* was full,
    locker* is full, hub full, station full, site full, point full, machine full, box* full, compartment* full, full locker*,
    refused full, rejected full, failed full, diverted full, redirected full, turned away, no space, no room, no capacity,
    at capacity, over capacity, out of capacity, capacity exceeded, capacity reached, insufficient capacity, insufficient space,
    no free*, no compartment*, no locker* available, no available locker*, no available compartment*, no box available,
    station voll, packstation voll, automat voll, fach voll, facher voll, facher belegt, kein platz, kein freies fach,
    kein fach, uberfullt, consigne plein*, casier* plein*, relais plein, relais complet, consigne complete, satur*,
    pas de place, plus de place, taquilla* llena*, casillero* lleno*, locker lleno, sin espacio, sin capacidad,
    locker pieno, armadietto pieno, nessuno spazio, cacifo cheio, sem espaco, kluis vol, automaat vol, geen plaats,
    geen ruimte, brak miejsca, brak wolnych, przepelni*, paczkomat pelny, plny box, box plny, нет места, нет свободных,
    переполнен*, 柜满, 已满, 满柜, 満杯, 満庫, 空きなし, 만함, 만석`,
  /** By the hub or by the recipient: the word does not say. */
  rejected: `refus*, rejected, abgelehnt*, abgewiesen*, verweigert, rechaz*, rehusad*, rifiut*, recusad*, geweigerd*, odmow*,
    odrzuc*, отказ*, 拒收, 拒否, 거부`,
  /** News of a parcel, which neither comes nor goes. It is tried early, as it often names another step. */
  notice: `remind*, notif*, sms, e mail, email, code sent, pin sent, extend*, extension, erinnerung*, benachrichtig*,
    verlanger*, rappel*, relance, prolong*, recordatorio, aviso, promemoria, sollecito, lembrete,
    herinnering, przypomn*, powiadom*, przedluz*, напомин*, уведом*, 提醒, 通知, 催促, 알림`,
  cancelled: `cancel*, void, voided, failed, failure, attempt*, zustellversuch, deleted, undeliver*, not delivered, storn*, fehlgeschlagen,
    nicht zugestellt, annul*, echec, non livre*, anulad*, fallid*, no entregado, geannuleerd, mislukt, anulow*, zrusen*,
    отмен*, 取消, キャンセル, 취소`,
  expired: `expir*, overdue, unclaimed, uncollected, not collected, not picked*, timeout, timed out, abgelaufen, fristablauf,
    lagerfrist*, nicht abgeholt, non retire*, non reclame*, delai depasse, caducad*, vencid*, no recogido, scadut*,
    non ritirato, verlopen, niet opgehaald, niet afgehaald, nieodebran*, nie odebran*, przeterminow*, nevyzvednut*, истек*,
    просроч*, 过期, 逾期, 超时, 期限切れ, 만료`,
  /** A customer leaves a parcel for the courier. */
  sent: `return drop*, return deposit*, return stored, dropped off by customer, dropped off by sender, deposited by customer,
    deposited by sender, stored by customer, customer drop*, customer deposit*, sender drop*, =posted, retoure eingel*,
    vom kunden eingel*, retour depos*, depose par le client, nadan*, 寄件`,
  /** The courier takes it back. */
  returned: `returned, return to*, rts, sent back, zuruck*, rucksendung, retourniert, retourne*, retour expediteur,
    retour a l*, renvoye*, devuelt*, devolvid*, restituit*, reso al*, geretourneerd, retour afzender, zwrocon*, zwrot do*,
    vracen*, возвращ*, 退回, 返送, 반송`,
  ready: `ready for pick*, ready to pick*, ready for collect*, ready to collect, =ready, awaiting pick*, awaiting collect*,
    waiting for pick*, waiting for collect*, available for*, =available, abholbereit, zur abholung, disponible,
    mis a disposition, pret a*, listo para*, pronto per il ritiro, pronto para*, in giacenza, klaar om*, ligt klaar,
    gotow* do odbioru, k vyzvednuti, klar til*, redo att*, готов* к выдаче, 待取, 保管中`,
  /** Before the hub. */
  underway: `announc*, pre advi*, preadvi*, created, registered, booked, reserved, reservation, label*, ordered, manifest*,
    info* received, data received, out for deliver*, transit, on the way, on its way, en route, dispatched, shipped,
    sorted, sorting, at depot, at the depot, at warehouse, from sender, on vehicle, onto vehicle, on van, redirect*, rerout*,
    door open*, door clos*, angekundigt, ankundigung, avisiert, angemeldet, erstellt, reserviert, unterwegs, in zustellung,
    zustellfahrzeug, sortiert, paketzentrum, umgeleitet, annonce*, cree, en cours d*, en livraison, expedie*, pris en charge,
    anunciad*, cread*, en reparto, en camino, transito, annunciat*, in consegna, spedit*, em distribuicao, saiu para*,
    aangemeld, onderweg, gesorteerd, utworzon*, w doreczeniu, do doreczenia, w drodze, w trasie, в пути, создан*,
    运输中, 派送中, 配達中, 輸送中, 배송중`,
  left: `=out, =aus, =raus, =sortie, =salida, =uscita, =saida, =uit, check* out, checkout, scan out, parcel out, taken, collected,
    collect, collection, picked*, pick up, pickup, withdraw*, retriev*, remov*, claimed, released, handed over, unloaded, =left,
    depart*, exit*, =outbound, delivered to customer, delivered to recipient, received by customer, received by recipient,
    abgeholt, abholung, entnommen, entnahme, ausgelagert, auslagerung, ausgang, ausgegeben, ausgabe, retire*, retrait,
    recupere*, collecte*, enleve*, remis au*, recogid*, retirad*, retiro, ritir*, prelevat*, levantad*, recolh*, coletad*,
    opgehaald, afgehaald, afhaling, uitgenomen, odebran*, odbior, wyjet*, wyjecie, vyzvednut*, uthamtad, hamtad, afhentet,
    hentet, noudettu, выдан*, выдача, получен*, изъят*, 取件, 取出, 已取, 出柜, 出库, 签收, 受取, 受け取り, 出庫, 수령, 출고`,
  stored: `=in, =ein, =rein, =entree, =entrada, =ingresso, =depot, check* in, checkin, scan in, parcel in, put in, stored, store,
    storage, stow*, deposit*, drop*, placed, loaded, insert*, arriv*, =inbound, in locker, into locker, to locker, at locker,
    to the locker, to parcel locker, eingel*, einlagerung, einlieferung, einlage, eingang, hinterlegt, angekommen, ankunft,
    in packstation, depose*, stocke*, almacenad*, llegad*, inserit*, armazenad*, chegada, geplaatst, gedeponeerd, opgeslagen,
    aangekomen, umieszcz*, wlozon*, ulozen*, vlozen*, inlamnad, ankommet, заложен*, закладка, поступ*, прибыл*, 入柜, 入库,
    投递, 存入, 到达, 入庫, 預入, 預け入れ, 到着, 입고, 도착`,
  /** To the hub in some systems, and to the recipient in others. */
  delivered: `deliver*, zugestellt, zustellung, geliefert, anlieferung, lieferung, livre*, livraison, entreg*, consegn*,
    bezorgd, afgeleverd, geleverd, levering, doreczon*, dostarczon*, dostawa, dorucen*, levererad, leveret, доставлен*,
    доставка, 派件, 配達, 배송`,
} as const

export type StepKind = keyof typeof PHRASES

const UNSPACED = /[\p{Script=Han}\p{Script=Katakana}\p{Script=Hangul}]/u
const MAX_LENGTH = 200

function patternOf(phrase: string): string {
  const words = phrase.split(/\s+/).map((word) => fold(word) + (word.endsWith('*') ? '\\S*' : ''))
  if (UNSPACED.test(phrase)) return words.join(' ')
  return phrase.startsWith('=') ? `^ ${words.join(' ')} $` : ` ${words.join(' ')} `
}

/** A test for the phrases of a list such as those above. */
export function phraseTest(phrases: string): (text: string) => boolean {
  let form: RegExp | undefined
  return (text) => {
    form ??= new RegExp(phrases.split(/,\s*/).map(patternOf).join('|'))
    return text.length <= MAX_LENGTH && form.test(` ${fold(text.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2'))} `)
  }
}

const TESTS = Object.entries(PHRASES).map(([kind, phrases]) => [kind as StepKind, phraseTest(phrases)] as const)

/** Undefined for a word that is not known. */
export function stepOf(word: string): StepKind | undefined {
  return TESTS.find(([, fits]) => fits(word))?.[0]
}

/** The names of the two kinds of stop, as opposed to words for what has happened. */
export const namesStop =
  phraseTest(`=delivery, =deliveries, =deliver, =pickup, =pickups, =pick up, =collection, =collections,
  =collect, =drop off, =dropoff, =drop, =inbound, =outbound, =zustellung, =lieferung, =anlieferung, =abholung, =livraison,
  =collecte, =enlevement, =entrega, =recogida, =consegna, =ritiro, =recolha, =levering, =afhaling, =dostawa, =odbior, =доставка,
  =派件, =取件, =配達, =배송`)
