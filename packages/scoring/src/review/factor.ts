export interface Factor {
  name: string;
  points: number;
  /** One sentence for the operator. It never quotes a user name. */
  detail: string;
  /** It describes the address's network, and so counts only beside bad behaviour. */
  circumstantial?: boolean;
}

export function factor(name: string, points: number, detail: string): Factor {
  return { name, points: Math.round(points), detail };
}
