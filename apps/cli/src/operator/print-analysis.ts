import { printable } from '@bad-ips/core/text/printable';
import type { AddressAnalysis } from '@bad-ips/gatherer/api/analysis';
import { print, printTable } from '../terminal/print.ts';

export function printAnalysis(analysis: Omit<AddressAnalysis, 'onGatherer'>): void {
  const { target, verdict, confidence, allowed, asn, as_name, country_code, bad_asn, asn_classification } = analysis;
  print(`${target}: ${verdict}, confidence ${confidence}`);
  if (allowed) print(`Never blocked: ${allowed}`);
  print(
    printable(`Network: ${asn ? `AS${asn} ${as_name ?? ''}`.trim() : 'unknown'}, country ${country_code ?? 'unknown'}`),
  );
  if (bad_asn) print(printable(`Bad ASN: ${bad_asn.status}. ${bad_asn.details}`));
  print(`ASN classification: ${[asn_classification.score, ...asn_classification.reasons].join(' ')}`);
  print('\nFactors');
  if (analysis.findings === 0) print('No hunter has reported this address.');
  printTable(
    analysis.factors.map(({ name, points, detail }) => [
      points > 0 ? `+${points}` : `${points}`,
      name,
      printable(detail),
    ]),
  );
  print('\nSources');
  printTable([
    ...analysis.lists.map(({ name, on, detail }) => [name, on ? 'on' : 'off', printable(detail)]),
    ...analysis.sources.map(({ name, status, detail }) => [name, status.replace('_', ' '), printable(detail)]),
  ]);
}
