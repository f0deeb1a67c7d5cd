export { startHunter } from '../daemon.ts';
