/** As the C library shortens them. Croatian is left out, since its names are other months in Polish and Czech. */
const NAMES = [
  'jan janv jän ene gen ian sty led oca tammi янв січ',
  'feb févr fév febr fev lut úno şub helmi фев лют',
  'mar mars mär mrz mrt márc bře maalis мар бер',
  'apr april avril avr abr ápr kwi dub nis huhti апр кві',
  'may mai mag mei maj máj kvě touko мая май тра',
  'jun juin juni giu jún iun cze čen haz kesä июн чер',
  'jul juil juli lug júl iul lip čec tem heinä июл лип',
  'aug août ago sie srp ağu elo авг сер',
  'sep sept set szept wrz zář eyl syys сен вер',
  'oct okt ott out paź říj eki loka окт жов',
  'nov lis kas marras ноя лис',
  'dec déc dez dic des gru pro ara joulu дек гру',
];

/** The source of a pattern for a month's name in any language. */
export const MONTH_NAME = String.raw`[A-Za-z\u00c0-\u052f\ufffd]{3,6}\.?| ?\d\d?[\u6708\uc6d4]`;

// In a Latin-1 file, each accented letter is read as the replacement character.
const INDEXES = new Map(
  NAMES.flatMap((names, index) =>
    `${names} ${names.replace(/[\u00c0-\u00ff]/g, '\ufffd')}`.split(' ').map((name) => [name, index] as const),
  ),
);

/** From 0, for a name or a number. */
export function monthIndex(month: string): number | undefined {
  const number = Number.parseInt(month, 10);
  return Number.isNaN(number) ? INDEXES.get(month.toLowerCase().replace('.', '')) : number - 1;
}
