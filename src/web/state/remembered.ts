import { effect, type Signal, signal } from '@preact/signals';

/** A signal that outlasts a reload. */
export function remembered<T>(name: string, initial: T, storage = sessionStorage): Signal<T> {
  const item = `krylovd:${name}`;
  const state = signal<T>(JSON.parse(storage.getItem(item) ?? 'null') ?? initial);
  effect(() => {
    try {
      storage.setItem(item, JSON.stringify(state.value));
    } catch {
      // It is too large to keep, and an older value must not come back in its place.
      storage.removeItem(item);
    }
  });
  return state;
}
