import type { Detector } from '../detector.ts';

export const mysql: Detector = {
  service: 'mysql',
  ports: { tcp: [3306] },
  traits: ['program'],
  programs: ['mysqld', 'mariadbd', 'mysql', 'mariadb'],
  units: ['mysql', 'mysqld', 'mariadb'],
  images: ['mysql', 'mariadb', 'mysql-server', 'percona-server'],
  files: ['/var/log/mysql/error.log', '/var/log/mysqld.log', '/var/log/mariadb/mariadb.log'],
  signature:
    /(\d+ |[\da-f]{12} )?\[(Note|Warning|ERROR|System)\] |(?!.*Access denied).*'@'[\da-f.:]+'( \(using password: \w+\))?$/,
  prefix: /(\d+ |[\da-f]{12} )?\[\w+\] (\[MY-\d+\] \[\w+\] )?/,
  rules: [
    {
      // The rest of a name with a newline. Its client wrote the line before this one, and will do so again.
      name: 'broken-name',
      kind: 'context',
      spills: 10_000_000,
      patterns: [/(?<!\] )(?!Access denied).*'@'[\da-f.:]+'( \(using password: \w+\))?$/],
    },
    {
      name: 'access-denied',
      kind: 'failure',
      patterns: [
        /Access denied for user '(?<user>[^']*('(?!@'[^']*' to database )[^']*)*)'@'<IP>'( \(using password: (YES|NO)\))?$/,
      ],
    },
    // The password was right, and the client chooses the text on both sides of the address.
    {
      name: 'database-denied',
      kind: 'failure',
      weight: 0,
      patterns: [/Access denied for user '(?<user>[^']*)'@'<IP>' to database '[^']*'$/],
    },
  ],
};
