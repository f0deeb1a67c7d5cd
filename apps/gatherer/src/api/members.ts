export { checkName, enroll, ownHunterToken, revoke } from '../fleet/enroll.ts';
export { backUp, restore } from '../store/backup.ts';
