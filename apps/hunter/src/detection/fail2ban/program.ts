import { type Anchor, atStart, type CharSet, DOT, type Node, type Syntax } from './syntax.ts';

const MOST_INSTRUCTIONS = 20_000;

type Operation =
  | 'end'
  | 'one'
  | 'greedy'
  | 'lazy'
  | 'fork'
  | 'save'
  | 'moved'
  | 'anchor'
  | 'look'
  | 'not'
  | 'atomic'
  | 'same'
  | 'alike'
  | 'if';

/** All have one shape, which keeps the matcher's loop fast. */
export class Instruction {
  readonly operation: Operation;
  next: Instruction = this;
  /** The second choice, or the body of a look-around. */
  other: Instruction = this;
  set: CharSet = DOT;
  holds: Anchor = atStart;
  /** For a look-behind, how far back it starts. */
  min = 0;
  max = 0;
  slot = 0;

  constructor(operation: Operation) {
    this.operation = operation;
  }
}

export interface Program {
  first: Instruction;
  /** Group N starts at slot 2N and ends at the next. Loops have the slots after those. */
  slots: number;
  /** Every match holds all of these. */
  literals: string[];
  /** Where a search must try: only at the text's start, at each line's, or everywhere. */
  starts: 'text' | 'line' | 'anywhere';
}

function widthOf(node: Node): number {
  if (node.type === 'set') return 1;
  if (node.type === 'anchor' || node.type === 'look') return 0;
  if (node.type === 'group' || node.type === 'atomic') return widthOf(node.body);
  if (node.type === 'repeat' && node.min === node.max) return node.min * widthOf(node.body);
  if (node.type === 'sequence') return node.items.reduce((sum, item) => sum + widthOf(item), 0);
  const [width, another] = node.type === 'choice' ? new Set(node.items.map(widthOf)) : [];
  if (width === undefined || another !== undefined) throw new Error('a look-behind needs a fixed width');
  return width;
}

/** What every match goes through, in order. */
function spine(node: Node): Node[] {
  if (node.type === 'group') return spine(node.body);
  const isPlain = node.type === 'sequence' || (node.type === 'choice' && node.items.length === 1);
  return isPlain ? node.items.flatMap(spine) : [node];
}

function literalsOf(nodes: readonly Node[]): string[] {
  const runs = [''];
  for (const node of nodes) runs.push(node.type === 'set' && node.literal ? runs.pop() + node.literal : '');
  return runs
    .filter(Boolean)
    .sort((a, b) => b.length - a.length)
    .slice(0, 4);
}

export function compile({ root, groups, hasReferences }: Syntax): Program {
  let slots = 2 * groups + 2;
  let size = 0;
  const grow = (): void => {
    if (++size > MOST_INSTRUCTIONS) throw new Error(`it has more than ${MOST_INSTRUCTIONS} parts, repeats included`);
  };
  const make = (operation: Operation, fields: Partial<Instruction> = {}): Instruction =>
    Object.assign(new Instruction(operation), fields);
  const end = make('end');

  function repeat({ body, min, max, lazy }: Extract<Node, { type: 'repeat' }>, next: Instruction): Instruction {
    if (body.type === 'set') return make(lazy ? 'lazy' : 'greedy', { set: body.set, min, max, next });
    const ways = (again: Instruction) => (lazy ? { next, other: again } : { next: again, other: next });
    let first = next;
    if (max === Number.POSITIVE_INFINITY) {
      // A round that takes no text is the last.
      const slot = slots++;
      first = make('fork');
      const round = emit(body, make('moved', { slot, next: first, other: next }));
      Object.assign(first, ways(make('save', { slot, next: round })));
    } else for (let i = min; i < max; i++) first = make('fork', ways(emit(body, first)));
    for (let i = 0; i < min; i++) first = emit(body, first);
    return first;
  }

  function emit(node: Node, next: Instruction): Instruction {
    grow();
    switch (node.type) {
      case 'set':
        return make('one', { set: node.set, next });
      case 'sequence':
        return node.items.reduceRight((rest, item) => emit(item, rest), next);
      case 'choice':
        return node.items
          .map((item) => emit(item, next))
          .reduceRight((other, one) => make('fork', { next: one, other }));
      case 'repeat':
        return repeat(node, next);
      case 'group': {
        const slot = 2 * node.index;
        return make('save', { slot, next: emit(node.body, make('save', { slot: slot + 1, next })) });
      }
      case 'atomic':
        return make('atomic', { other: emit(node.body, end), next });
      case 'look': {
        const min = node.behind ? widthOf(node.body) : 0;
        return make(node.negated ? 'not' : 'look', { other: emit(node.body, end), min, next });
      }
      case 'anchor':
        return make('anchor', { holds: node.holds, next });
      case 'reference':
        return make(node.anyCase ? 'alike' : 'same', { slot: 2 * node.index, next });
      case 'condition':
        return make('if', { slot: 2 * node.index, next: emit(node.yes, next), other: emit(node.no, next) });
    }
  }

  const first = emit(root, end);
  const nodes = spine(root);
  const [lead] = nodes;
  const isAnchored = lead?.type === 'anchor' && lead.holds === atStart;
  const isOpen = lead?.type === 'repeat' && lead.max === Number.POSITIVE_INFINITY && !hasReferences;
  // A leading .* has tried every later start in its line.
  const spansLine = isOpen && lead.body.type === 'set' && lead.body.set === DOT;
  return { first, slots, literals: literalsOf(nodes), starts: isAnchored ? 'text' : spansLine ? 'line' : 'anywhere' };
}
