export * from '../reports/mail.ts';
