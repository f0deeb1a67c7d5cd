export { checkName, enroll, ownHunterToken, revoke } from '../transport/enroll.ts';
export { backUp, restore } from '../store/backup.ts';
