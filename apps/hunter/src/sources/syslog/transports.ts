import { createSocket } from 'node:dgram';
import type { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createServer, type Socket } from 'node:net';
import type { Config } from '@bad-ips/core/config/schema';
import type { Endpoint } from '@bad-ips/core/net/endpoint';
import { HOUR, MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';
import { Frames } from './frames.ts';
import type { Inbox } from './inbox.ts';

const MOST_CONNECTIONS = 500;
const MOST_OF_ONE_SENDER = 100;
const LONGEST_HANDSHAKE = 10 * SECOND;
const LONGEST_IDLE = HOUR;
/** Holds a burst while the hunter is busy. The kernel may grant less. */
const RECEIVE_BUFFER = 4 * 1024 * 1024;

export interface Reception {
  endpoint: Endpoint;
  inbox: Inbox;
  /** The address in its canonical form, if it may send. */
  admit(address: string | undefined): string | undefined;
  refuse(sender: string, why: string): void;
}

/** `events` emits `listening` or `error`. */
export interface Port {
  events: EventEmitter;
  close(): void;
}

export function openUdp({ endpoint: { host, port }, inbox, admit, refuse }: Reception): Port {
  const socket = createSocket({ type: host.includes(':') ? 'udp6' : 'udp4', recvBufferSize: RECEIVE_BUFFER });
  socket.on('message', (message, { address }) => {
    const sender = admit(address);
    if (!sender) return;
    if (inbox.isFull) refuse(sender, 'messages come faster than 20,000 or 20 MB a second');
    else inbox.add(sender, message);
  });
  socket.bind(port, host);
  return { events: socket, close: () => socket.close() };
}

function readStream(socket: Socket, { inbox, admit, refuse }: Reception): void {
  const sender = admit(socket.remoteAddress);
  const frames = new Frames();
  socket.on('error', () => {});
  socket.setTimeout(LONGEST_IDLE, () => socket.destroy());
  if (!sender) return void socket.destroy();
  // An unfinished last message is left out, since a client may have chosen where it ends.
  socket.on('data', (chunk: Buffer) => {
    try {
      frames.push(chunk, (message) => inbox.add(sender, message));
      inbox.slow(socket);
    } catch (error) {
      refuse(sender, describeError(error));
      socket.destroy();
    }
  });
}

export function openTcp(reception: Reception, accept = (socket: Socket) => readStream(socket, reception)): Port {
  const senders = new Map<Socket, string>();
  const server = createServer({ keepAlive: true, keepAliveInitialDelay: MINUTE }, (socket) => {
    socket.on('error', () => {});
    const sender = reception.admit(socket.remoteAddress);
    if (!sender) return void socket.destroy();
    const own = [...senders.values()].filter((each) => each === sender).length;
    if (senders.size >= MOST_CONNECTIONS || own >= MOST_OF_ONE_SENDER) {
      reception.refuse(sender, `over ${MOST_OF_ONE_SENDER} connections of one sender, or ${MOST_CONNECTIONS} in all`);
      return void socket.destroy();
    }
    senders.set(socket, sender);
    socket.on('close', () => senders.delete(socket));
    accept(socket);
  });
  server.listen(reception.endpoint);
  return {
    events: server,
    close() {
      server.close();
      for (const socket of senders.keys()) socket.destroy();
    },
  };
}

/** Throws if the certificates cannot be used. Only a listed sender gets as far as a handshake. */
export function openTls(reception: Reception, { cert_file, key_file, client_ca_file }: Config['syslog']): Port {
  // TLS is slow to load, and most commands that import this file never listen.
  const tls = createRequire(import.meta.url)('node:tls') as typeof import('node:tls');
  const [cert, key, ca] = [cert_file, key_file, client_ca_file].map((file) => (file ? readFileSync(file) : undefined));
  const options = { cert, key, ca, requestCert: ca !== undefined, handshakeTimeout: LONGEST_HANDSHAKE };
  const server = tls.createServer(options, (socket) => readStream(socket, reception));
  server.on('tlsClientError', (error, socket) => {
    const why = socket.authorizationError ?? (error as NodeJS.ErrnoException).code ?? describeError(error);
    reception.refuse(socket.remoteAddress ?? 'a sender', `the TLS handshake failed (${why})`);
    socket.destroy();
  });
  return openTcp(reception, (socket) => void server.emit('connection', socket));
}
