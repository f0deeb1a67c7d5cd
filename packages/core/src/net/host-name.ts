/** In one list. Each costs a look-up at every `resolve_interval`. */
export const MOST_HOST_NAMES = 256;

/** The canonical form. A dot and a last label that starts with a letter keep a mistyped address or word from passing. */
export function hostNameOf(text: string): string | undefined {
  const name = text.toLowerCase().replace(/\.$/, '');
  return name.length <= 253 && /^(?:\w[\w-]{0,62}\.)+[a-z][a-z\d-]{0,62}$/.test(name) ? name : undefined;
}
