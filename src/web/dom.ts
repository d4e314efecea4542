// Text goes into the page as text nodes alone, so nothing that a user or a file says is ever read as markup.

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function say(text: string, kind: 'error' | 'notice' = 'error'): void {
  Object.assign(byId('message'), { textContent: text, className: kind });
}

/** An event handler whose failure is shown to the user. */
export function handler(action: () => unknown): () => void {
  return () => void (async () => action())().catch((error: Error) => say(error.message));
}

export function button(text: string, action: () => unknown): HTMLButtonElement {
  return make('button', { type: 'button', onclick: handler(action) }, text);
}

export function statusLabel(status: string): HTMLElement {
  const label = make('span', { className: 'status' }, status);
  label.dataset.status = status;
  return label;
}

export const figure = (value: number): string => value.toExponential(1);
