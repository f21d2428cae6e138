import { useEffect, useState } from 'preact/hooks';

/** Where the app is. It lives in the URL's fragment, such as `#/sweeps/ID?sort=-cost`, so any view can be linked to. */
export interface Route {
  path: string[];
  query: URLSearchParams;
  /** Counts navigations, so that a view can start afresh on each. */
  visit: number;
}

/** Safari refuses more than 100 changes of the URL in ten seconds, which a dragged slider would make. */
const URL_DELAY_MS = 150;

export function linkTo(path: string[], query: Record<string, string> | URLSearchParams = {}): string {
  const search = new URLSearchParams(query).toString();
  return `#/${path.map(encodeURIComponent).join('/')}${search ? `?${search}` : ''}`;
}

/** Shows a view afresh, even if it is the one that is open. */
export function go(link: string): void {
  if (location.hash === link) dispatchEvent(new HashChangeEvent('hashchange'));
  else location.hash = link;
}

export function useRoute(): Route {
  const [route, setRoute] = useState(() => readRoute(0));
  useEffect(() => {
    const follow = (): void => setRoute(({ visit }) => readRoute(visit + 1));
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return route;
}

/** Keeps the URL at `link` while a view's state changes, with no new entry in the history. */
export function useAddress(link: string): void {
  useEffect(() => {
    const from = location.hash;
    const write = (): void => {
      if (location.hash === from) history.replaceState(history.state, '', link);
    };
    const timer = setTimeout(write, URL_DELAY_MS);
    // A click may leave the view before the delay is over, and Back must still find the state.
    addEventListener('click', write, { capture: true, once: true });
    return () => {
      clearTimeout(timer);
      removeEventListener('click', write, { capture: true });
    };
  }, [link]);
}

function readRoute(visit: number): Route {
  const [, path, search] = /^#?([^?]*)(.*)$/s.exec(location.hash) as string[];
  return { path: path.split('/').filter(Boolean).map(decodePart), query: new URLSearchParams(search), visit };
}

function decodePart(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}
