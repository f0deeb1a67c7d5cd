export const networks = '';
