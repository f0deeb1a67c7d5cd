export const reports = '';
