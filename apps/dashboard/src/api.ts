import { useEffect, useState } from 'preact/hooks';

const REFRESH = 3000;

/** `changed`: an order was carried out. `notice`: its detail is for the operator to read. */
export const events = new EventTarget();
export const notify = (detail: string) => events.dispatchEvent(new CustomEvent('notice', { detail }));

/** Kept for this origin alone; a cookie would also go to every other port of the host. */
export function setToken(token: string): void {
  localStorage.setItem('token', token);
  events.dispatchEvent(new Event('token'));
}

export const currentToken = (): string => localStorage.getItem('token') ?? '';

async function call(path: string, body?: object): Promise<Response> {
  const response = await fetch(`api/${path}`, {
    headers: { authorization: `Bearer ${currentToken()}`, 'content-type': 'application/json' },
    ...(body && { method: 'POST', body: JSON.stringify(body) }),
  }).catch(() => Promise.reject(new Error('The gatherer does not answer.')));
  if (response.ok) return response;
  if (response.status === 401) {
    setToken('');
    notify('That token is wrong.');
  }
  throw new Error((await response.json()).error);
}

export function useEvent(target: EventTarget, name: string, listener: (event: Event) => void): void {
  useEffect(() => {
    target.addEventListener(name, listener);
    return () => target.removeEventListener(name, listener);
  });
}

/** Keeps an answer fresh while the tab is in view. */
export function useLive<Data>(path: string): { data?: Data; error?: string } {
  const [state, setState] = useState<{ data?: Data; error?: string }>({});
  const [round, setRound] = useState(0);
  useEvent(events, 'changed', () => setRound(round + 1));
  useEvent(document, 'visibilitychange', () => setRound(round + 1));
  useEffect(() => {
    let wanted = true;
    let timer: number | undefined;
    void call(path)
      .then(async (response) => ({ data: (await response.json()) as Data, error: undefined }))
      .catch((error: Error) => ({ error: error.message }))
      .then((next) => {
        if (!wanted) return;
        setState((last) => ({ ...last, ...next }));
        if (!document.hidden) timer = window.setTimeout(() => setRound(round + 1), REFRESH);
      });
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [path, round]);
  return state;
}

export const ORDERS = {
  confirm: ['Confirm', 'Confirmed'],
  block: ['Block', 'Blocked'],
  unblock: ['Unblock', 'Unblocked'],
  allow: ['Allow', 'Allowed'],
  disallow: ['Remove', 'No longer allowed:'],
} as const;

/** Says whether the order was carried out. */
export async function order(name: keyof typeof ORDERS, target: string, details?: object): Promise<boolean> {
  try {
    const { coveredBy = [] }: { coveredBy?: string[] } = await (await call(name, { target, ...details })).json();
    notify(`${ORDERS[name][1]} ${target}${coveredBy.length ? `, but ${coveredBy.join(', ')} still covers it` : ''}`);
    events.dispatchEvent(new Event('changed'));
    return true;
  } catch (error) {
    notify((error as Error).message);
    return false;
  }
}

export async function download(format: string): Promise<void> {
  try {
    const response = await call(`report?format=${format}&country=1&trends=1&offenders=1`);
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement('a'), { href, download: `bad_ips-report.${format}` }).click();
    URL.revokeObjectURL(href);
  } catch (error) {
    notify((error as Error).message);
  }
}
