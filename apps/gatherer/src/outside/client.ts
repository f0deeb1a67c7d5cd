export * from '@bad-ips/core/platform/outside-client';
