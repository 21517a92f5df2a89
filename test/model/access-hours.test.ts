import { expect, test } from 'vitest'
import { openSpans, parseAccessHours, parseClock } from '../../src/model/access-hours'
import { parseWeekdays, weekdaysAsText } from '../../src/model/weekdays'

/** Each day's hours from Monday, and then any for holidays. Days that are alike are counted: "5×8-18 2×-". */
function read(text) {
  const spansOf = (spans) => spans.map((span) => span.map((minute) => minute / 60).join('-')).join(',') || '-'
  const runs = []
  for (const day of parseAccessHours(text)?.map(spansOf) ?? []) {
    if (runs.at(-1)?.day === day) runs.at(-1).count++
    else runs.push({ day, count: 1 })
  }
  return runs.map(({ day, count }) => (count > 1 ? `${count}×${day}` : day)).join(' ') || 'refused'
}

const HOURS = {
  '5×8-18 2×-': [
    'Mo-Fr 08:00-18:00',
    'Mon–Fri 8am–6pm',
    'Monday to Friday, 8 a.m. to 6 p.m.',
    'M-F 8-6',
    'weekdays 0800-1800',
    '8-6 Mon-Fri',
    'Open Mon-Fri from 8 until 6, closed on weekends.',
    'Mon-Fri:\n8:00:00 - 18:00:00',
    'Mo-Fr (8-18)',
    'Mo.-Fr.: 8.00 - 18.00 Uhr',
    'montags bis freitags von 8 bis 18 Uhr',
    'Mo-Fr 8-18 Uhr, Sa+So geschlossen',
    'du lundi au vendredi de 8h à 18h',
    'lun.-ven. 8 h - 18 h',
    'Lu-Ve 8h00-18h00; Sa-Di fermé',
    'de lunes a viernes de 8:00 a 18:00',
    'L-V 8-18 h',
    'días laborables de 8 a 18 horas',
    'pon.-pt. 8:00-18:00',
    'Pn-Pt 8-18, Sb-Nd nieczynne',
    'od poniedziałku do piątku w godz. 8-18',
    'poniedzialek - piatek od 8 do 18',
  ],
  '7×0-24': [
    '24/7',
    '24h',
    'Open 24 hours',
    '24x7',
    '24h/24, 7j/7',
    '24 horas',
    'całodobowo',
    'rund um die Uhr',
    '0-24',
  ],
  '7×6-22': ['6-22', 'daily 6am-10pm', 'täglich 6-22 Uhr', 'tous les jours 6h-22h', 'todos los días 6-22', 'L-D 6-22'],
  '5×9-17 9-13 -': [
    'Mon-Fri 9-5, Sat 9am-1pm',
    'Mon-Fri 9-5\nSat 9-1\nSun closed',
    'Mo-Sa 9-17, Sa 9-13',
    'Sa 9-13; Mo-Sa 9-17',
    'lunes a viernes 9-17, sábados 9-13',
    'pn-pt 9-17, w soboty 9-13',
  ],
  '5×9-12,14-18 2×-': [
    'Mo-Fr 9-12, 2-6',
    'Mo-Fr 9-12; 14-18',
    'Mo-Fr 9-12; Mo-Fr 14-18',
    'Mo-Fr 9-12 und 14-18 Uhr',
    'lun-ven 9h-12h / 14h-18h',
    'lun-ven 9h-12h 14-18h',
    'L-V de 9 a 12 y de 14 a 18',
  ],
  '5×8.5-12.5 2×-': ['lun-ven 8 h 30 - 12 h 30', 'lun-ven 8h30-12h30', 'Mo-Fr 8.30-12.30'],
  '6×8-20 -': ['8-20, Sun closed', '8-8 except Sundays', 'tous les jours 8h-20h sauf le dimanche', '8-20, closed Sun'],
  '6×0-24 -': ['closed on Sundays', 'Mo-Sa', 'fermé le dimanche', 'cerrado los domingos', '24/7; Su off'],
  '6×8-20 2×-': ['Mo-Sa 8-20; PH off', 'Mo-Sa 8-20, Sonn- und Feiertage geschlossen', 'L-S 8-20, festivos cerrado'],
  '7×0-24 -': ['PH off', '24/7, closed on bank holidays'],
  '5×8-18 9-13 2×-': ['Mon-Fri 8-18, Sat 9-13, holidays closed'],
  '2×9-17 - 2×9-17 2×-': ['Wed closed, Mon-Fri 9-5', 'Mo-Fr 9-17, Mi Ruhetag'],
  '3×8-12 8-12,14-18 8-12 2×-': ['Mo-Fr 8-12, Do 14-18'],
  '8-12 2×- 8-12 3×-': ['Mo 8-12 Do 8-12'],
  '- 5×10-19 -': ['Di-Sa 10-19', 'mar-sam 10h-19h', 'Tues-Sat 10-7'],
  '5×- 2×10-14': ['Sa-Di 10h-14h', 'Sa-Do 10-14', 'fines de semana 10-14'],
  '7×22-30': ['22:00-06:00', '10pm-6am'],
  '7×7-25': ['7h-1h', '7-1 Uhr', '07:00-01:00'],
  '7×12-24': ['noon to midnight', '12-12', '12h-24h'],
  '7×-': ['closed', 'Mo-Su off'],
  refused: [
    '',
    'by appointment',
    'Mo-Fr 8-18, ring first',
    'Mo-Fr ab 8',
    'Mo-Fr 8-25',
    'Mo-Fr 8:60-18',
    'Mo-Fr 8-18, Sa',
    'Mo-Fr 8-18; Sa',
    'Mo-Fr 8-18, closed 12-13',
    'Mo-Sa except We 9-5',
    'Mon-Fri, Sun closed',
    'Mon-Fri, closed Sat',
    'Mo-PH 8-18',
    'Jan-Mar 9-5',
    'Ma-Do 9-17',
    'M-S 9-5',
    'werktags 8-18',
    '09:00-05:00',
    '00:00-00:00',
    '1-5',
    '2-8',
    '9-12am',
    '10-2, 7-10',
    '2027-09-05',
    '2019-2024',
    '08:00',
    '24',
    '#3',
  ],
}

test('access hours are read as people type them, or else refused', () => {
  const cases = Object.entries(HOURS).flatMap(([hours, texts]) => texts.map((text) => [text, hours]))
  expect(Object.fromEntries(cases.map(([text]) => [text, read(text)]))).toEqual(Object.fromEntries(cases))
})

test('a night’s hours run on into the next day, and spans that touch are joined', () => {
  expect(openSpans(parseAccessHours('Mo 22:00-06:00; Tu 06:00-09:00'), [0, 1, 2])).toEqual([[-120, 540]])
})

test('a time of day is read in its usual forms', () => {
  const texts = ['07:30', '7.30', '7h30', '7 h 30', '0730', '7:30 AM', '7:30 a.m.', '07:30:00', '7.30 Uhr']
  expect(texts.map(parseClock)).toEqual(texts.map(() => 450))
  expect(['12am', '12pm', '6 pm'].map(parseClock)).toEqual([0, 720, 1080])
  expect(['7.5', '25:00', '13pm', '7:61', 'early', ''].filter((text) => parseClock(text) !== undefined)).toEqual([])
})

test('days are read as people type them, or else refused', () => {
  const days = {
    '01234': ['Mo-Fr', 'Monday to Friday', '1-5', 'von Montag bis Freitag', 'du lundi au vendredi', 'L-V', 'pn-pt'],
    '024': [
      'Mon, Wed & Fri',
      'Mo/Mi/Fr',
      'lun, mer et ven',
      'L, X y V',
      'pon., śr. i pt.',
      [1, 3, 5],
      ['Mo', 'We', 'Fr'],
    ],
    13: ['Di, Do', 'Tuesdays and Thursdays', 'martes y jueves', 'wtorki i czwartki'],
    '0456': ['Fri-Mon'],
    4: [[5]],
    refused: ['', '5', '5 days', 'Mon 5', 'Mo-Mi-Fr', 'Mo-', 'Do', 'M', 'T', 'Mo-Fr 8-18', '#1', [0], [8], []],
  }
  const cases = Object.entries(days).flatMap(([expected, given]) => given.map((one) => [one, expected]))
  expect(cases.map(([given]) => [given, parseWeekdays(given)?.join('') ?? 'refused'])).toEqual(cases)
})

test('every set of days reads back from its text', () => {
  for (let set = 1; set < 128; set++) {
    const days = [0, 1, 2, 3, 4, 5, 6].filter((day) => set & (1 << day))
    expect(parseWeekdays(weekdaysAsText(days))).toEqual(days)
  }
  expect(weekdaysAsText([0, 1, 2, 4])).toBe('Mon-Wed, Fri')
})
