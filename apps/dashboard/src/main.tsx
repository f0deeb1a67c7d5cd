import { type ComponentType, render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { currentToken, events, setToken, useEvent } from './api.ts';
import { Address } from './pages/address.tsx';
import { Allowed } from './pages/allowed.tsx';
import { Audit } from './pages/audit.tsx';
import { Blocks, Review } from './pages/blocks.tsx';
import { Hunter } from './pages/hunter.tsx';
import { Hunters } from './pages/hunters.tsx';
import { Networks } from './pages/networks.tsx';
import { Overview } from './pages/overview.tsx';
import { ZONE } from './time.ts';

const MENU = { Overview, Review, Blocks, Hunters, Networks, Allowed, Audit };
const PAGES = new Map<string, ComponentType<{ subject: string }>>(
  Object.entries({ ...MENU, Address, Hunter }).map(([name, page]) => [name.toLowerCase(), page]),
);

/** Takes the token out of a sign-in link, so that it stays out of the address bar. */
function currentRoute(): string {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (token) {
    setToken(token);
    history.replaceState(null, '', '#/overview');
  }
  return location.hash.slice(2) || 'overview';
}

function SignIn() {
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    setToken(String(new FormData(event.target as HTMLFormElement).get('token')).trim());
  };
  return (
    <form class="card" onSubmit={submit}>
      <h1>Sign in</h1>
      <p>
        Open the link that <code>bad_ips dashboard</code> prints, or enter the admin token.
      </p>
      <div class="row">
        <input name="token" type="password" aria-label="Admin token" required />
        <button type="submit">Sign in</button>
      </div>
    </form>
  );
}

function Toast() {
  const [notice, setNotice] = useState('');
  useEvent(events, 'notice', (event) => setNotice((event as CustomEvent<string>).detail));
  useEffect(() => {
    const timer = setTimeout(() => setNotice(''), 6000);
    return () => clearTimeout(timer);
  }, [notice]);
  return (
    <div class="toast" role="status">
      {notice || null}
    </div>
  );
}

/** `/` goes to the search from any page. */
function searchOnSlash(event: Event): void {
  const { key, target, ctrlKey, metaKey } = event as KeyboardEvent;
  if (key !== '/' || ctrlKey || metaKey || target instanceof HTMLInputElement) return;
  event.preventDefault();
  const search = document.getElementById('search');
  if (search) search.focus();
  else location.hash = '#/blocks';
}

function App() {
  const [route, setRoute] = useState(currentRoute);
  const [token, showToken] = useState(currentToken);
  useEvent(window, 'hashchange', () => setRoute(currentRoute()));
  useEvent(events, 'token', () => showToken(currentToken()));
  useEvent(document, 'keydown', searchOnSlash);
  // The keyboard goes on from the new page, not from the menu. A phone would open its keyboard for the search.
  useEffect(() => {
    document.title = `${document.querySelector('h1')?.textContent ?? route.replace('address/', '')} · bad_ips`;
    const search = matchMedia('(pointer: coarse)').matches ? null : document.getElementById('search');
    (search ?? document.querySelector('main'))?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [route, token]);
  const [name = '', ...subject] = route.split('/');
  const Page = PAGES.get(name) ?? Overview;
  return (
    <>
      <header>
        <a class="brand" href="#/overview">
          <img src="icon.svg" alt="" width="22" height="22" />
          bad_ips
        </a>
        <nav>
          {Object.keys(MENU).map((label) => (
            <a
              key={label}
              href={`#/${label.toLowerCase()}`}
              aria-current={label.toLowerCase() === name ? 'page' : undefined}
            >
              {label}
            </a>
          ))}
        </nav>
        {token && (
          <button type="button" class="push" onClick={() => setToken('')}>
            Sign out
          </button>
        )}
      </header>
      <main tabIndex={-1}>{token ? <Page key={route} subject={subject.join('/')} /> : <SignIn />}</main>
      <footer class="muted">Times are in your time zone, {ZONE}.</footer>
      <Toast />
    </>
  );
}

render(<App />, document.body);
