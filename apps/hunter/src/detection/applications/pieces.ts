/** A field that is an address and nothing else. */
export const ADDRESS = /<IP>$/;
/** A field that is a name. */
export const NAME = /<USER>/;
export const ENDPOINT = /\[?<IP>\]?:\d+/;
/** Where the client's text stands on both sides of the address, a line with a second ` from ` blames nobody. */
export const ONE_FROM = /(?!.*? from .* from )/;
export const QUOTED = /"[^"\\]*(\\.[^"\\]*)*"/;
