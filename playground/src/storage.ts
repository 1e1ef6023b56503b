// Keeps the state across a reload and between visits, and keeps the address in step with it.

import { notify } from "./dom";
import { fromFragment, toFragment } from "./link";
import { parseState, type State, state } from "./state";

const KEY = "narrowcert-playground";
/** The fragment that this tab has last opened or written. The stored state is that one's, or newer. */
const FRAGMENT_KEY = "narrowcert-playground-fragment";
/** How long the address lags behind typing, in milliseconds. Browsers limit how often it may change. */
const DELAY = 400;

let timer = 0;

/** Runs something that needs storage, which a browser may refuse or have full. The address then holds the state alone. */
export function withStorage<T>(use: () => T): T | null {
  try {
    return use();
  } catch {
    return null;
  }
}

export function save(): void {
  const json = JSON.stringify(state);
  withStorage(() => {
    sessionStorage.removeItem(KEY);
    sessionStorage.setItem(KEY, json);
    localStorage.setItem(KEY, json);
  });
  clearTimeout(timer);
  timer = setTimeout(updateAddress, DELAY);
}

export async function updateAddress(): Promise<void> {
  history.replaceState(null, "", await toFragment(state));
  withStorage(() => sessionStorage.setItem(FRAGMENT_KEY, location.hash));
}

/** The state of the address, or `null` if that has none or is damaged. */
export async function linked(): Promise<State | null> {
  if (location.hash.length <= 1) return null;
  try {
    const found = await fromFragment(location.hash);
    withStorage(() => {
      sessionStorage.setItem(KEY, JSON.stringify(found));
      sessionStorage.setItem(FRAGMENT_KEY, location.hash);
    });
    return found;
  } catch {
    notify("This link is damaged, perhaps cut short on its way. Your own text is kept.");
    return null;
  }
}

function stored(storage: () => Storage): State | null {
  return withStorage(() => parseState(storage().getItem(KEY) ?? ""));
}

/** The state of this tab, if the page has been reloaded. */
export function reloaded(): State | null {
  const isSameAddress = withStorage(() => sessionStorage.getItem(FRAGMENT_KEY)) === location.hash;
  return isSameAddress ? stored(() => sessionStorage) : null;
}

/** The state that the user last had, in this tab or else in any. */
export function lastVisit(): State | null {
  return stored(() => sessionStorage) ?? stored(() => localStorage);
}
