export const reportSections = {};
