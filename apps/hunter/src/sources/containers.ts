import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseJsonObject } from './lines/entry.ts';

/** What an engine's own files and journal entries say of a container. Its socket equals root, and is never used. */
export interface Container {
  id: string;
  name: string;
  image?: string;
}

/** The programs that write containers' output to the journal: Docker's and Podman's. */
export const ENGINE_COMMANDS = ['dockerd', 'conmon'];

const DOCKER_ROOTS = ['/var/lib/docker', '/var/snap/docker/common/var-lib-docker'];
const PODMAN_FOLDER = '/var/lib/containers/storage/overlay-containers';
const DOCKER_FILE = /\/containers\/([\da-f]{64})\/\1-json\.log$/;
const PODMAN_FILE = /^(.*\/\w+-containers)\/([\da-f]{64})\/userdata\/ctr\.log$/;
const POD_FILE = /\/pods\/[^/_]+_[^/_]+_[^/_]+\/([^/]+)\/\d+\.log$/;
const POD_LINK = /\/containers\/[^/_]+_[^/_]+_([^/_]+)-[\da-f]{64}\.log$/;
const SCOPE = /^(?:docker|libpod|crio|cri-containerd)-([\da-f]{64})\.scope$/;
const MOST_JSON_BYTES = 16 * 1024 * 1024;
const SHORT_ID = 12;

type Fields = Record<string, unknown>;

const textOf = (value: unknown): string | undefined => (typeof value === 'string' && value ? value : undefined);

function readJson(path: string): Fields | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= MOST_JSON_BYTES ? parseJsonObject(readFileSync(path, 'utf8')) : undefined;
  } catch {
    // A container that cannot be looked up is read as one of an unknown image.
    return undefined;
  }
}

/** Globs of the logs of root's containers. Those of other users' are theirs to forge. */
export function containerFiles(): string[] {
  const moved = textOf(readJson('/etc/docker/daemon.json')?.['data-root']);
  return [
    ...[...DOCKER_ROOTS, ...(moved ? [moved] : [])].map((root) => join(root, 'containers/*/*-json.log')),
    `${PODMAN_FOLDER}/*/userdata/ctr.log`,
    '/var/log/pods/*_*_*/*/*.log',
  ];
}

function ofDocker(folder: string, id: string): Container {
  const { Name, Config } = readJson(join(folder, 'config.v2.json')) ?? {};
  const name = textOf(Name)?.replace(/^\//, '') ?? id.slice(0, SHORT_ID);
  return { id, name, image: textOf((Config as Fields | undefined)?.Image) };
}

function ofPodman(folder: string, id: string): Container {
  const { names, metadata } =
    ['containers.json', 'volatile-containers.json']
      .flatMap((file) => Object.values(readJson(join(folder, file)) ?? {}) as (Fields | null)[])
      .find((each) => each?.id === id) ?? {};
  const name = textOf(Array.isArray(names) && names[0]) ?? id.slice(0, SHORT_ID);
  return { id, name, image: textOf(parseJsonObject(textOf(metadata) ?? '')?.['image-name']) };
}

/** Undefined for a path at which no engine keeps a log. */
export function containerOfFile(path: string): Container | undefined {
  const docker = DOCKER_FILE.exec(path)?.[1];
  if (docker) return ofDocker(dirname(path), docker);
  const [, folder, podman] = PODMAN_FILE.exec(path) ?? [];
  if (folder && podman) return ofPodman(folder, podman);
  const name = (POD_FILE.exec(path) ?? POD_LINK.exec(path))?.[1];
  return name ? { id: path, name } : undefined;
}

export interface ContainerEntry {
  id: string;
  /** Who wrote the entry. Any user can write an engine's fields, as a rootless Podman does. */
  writer: 'engine' | 'container' | 'user';
  /** May read the engine's files. */
  describe(): Container;
}

/** Undefined for a journal entry of the host's own. */
export function containerOfEntry(line: string): ContainerEntry | undefined {
  const fields = line.includes('"CONTAINER_ID"') || line.includes('.scope"') ? parseJsonObject(line) : undefined;
  if (!fields) return undefined;
  // A container that was given the journal's socket writes its entries itself, and must not choose its name.
  const scoped = SCOPE.exec(textOf(fields._SYSTEMD_UNIT) ?? '')?.[1];
  if (scoped) {
    const describe = (): Container => {
      const found = DOCKER_ROOTS.map((root) => ofDocker(join(root, 'containers', scoped), scoped));
      return found.find(({ image }) => image) ?? ofPodman(PODMAN_FOLDER, scoped);
    };
    return { id: scoped, writer: 'container', describe };
  }
  if (!fields.CONTAINER_ID) return undefined;
  const id = textOf(fields.CONTAINER_ID_FULL) ?? String(fields.CONTAINER_ID);
  return {
    id,
    writer: fields._UID === '0' ? 'engine' : 'user',
    describe: () => ({
      id,
      name: textOf(fields.CONTAINER_NAME) ?? id.slice(0, SHORT_ID),
      image: textOf(fields.IMAGE_NAME) ?? ofPodman(PODMAN_FOLDER, id).image,
    }),
  };
}

/** Whether an image, whatever its registry, tag and digest, has a name that ends in these parts. */
export function isImage(image: string, lastParts: string): boolean {
  return `/${image.replace(/@.*/s, '').replace(/:[^/:]*$/, '')}`.endsWith(`/${lastParts}`);
}
