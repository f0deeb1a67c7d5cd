import { integer } from '../fields.ts';

export const reviewSections = {
  ai_analysis: {
    confidence_threshold: integer(0, 100)('31', 'The least confidence that propagates.'),
  },
};
