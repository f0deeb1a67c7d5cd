export interface Classification {
  score: number;
  reasons: string[];
}

export interface Penalties {
  content_classification: number;
  unknown_classification: number;
  low_visibility_penalty: number;
  low_visibility_threshold: number;
  combo_hosting_low_visibility: number;
}

/** A check whose fact is not at hand does not fire. */
export function classifyAsn(facts: { class?: string; routes?: number }, penalties: Penalties): Classification {
  const hosting = facts.class === 'Content';
  const obscure = facts.routes !== undefined && facts.routes < penalties.low_visibility_threshold;
  const checks: [fires: boolean, reason: string, points: number][] = [
    [hosting, 'ASN_HOSTING_CLASSIFIED', penalties.content_classification],
    [facts.class === 'Unknown', 'ASN_CLASSIFICATION_UNKNOWN', penalties.unknown_classification],
    [obscure, 'ASN_LOW_VISIBILITY', penalties.low_visibility_penalty],
    [hosting && obscure, 'ASN_HOSTING_LOW_VISIBILITY_COMBO', penalties.combo_hosting_low_visibility],
  ];
  const fired = checks.filter(([fires]) => fires);
  return { score: fired.reduce((sum, [, , points]) => sum + points, 0), reasons: fired.map(([, reason]) => reason) };
}
