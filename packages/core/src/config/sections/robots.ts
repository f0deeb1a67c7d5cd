export const robotSections = {};
