/** A quick hash for tables of fixed size, which also lets them keep no client's text. Anyone can make it collide. */
export function hashOf(text: string, from = 0): number {
  let hash = 0;
  for (let i = from; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash << 1) >> 1;
}
