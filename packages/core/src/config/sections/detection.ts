export const detector = {};
export const rule = {};
