// A choice among the entries of a catalogue, with a field for each option of the chosen one.
import { byId, make } from './dom.js';

interface OptionSchema {
  description?: string;
  default?: unknown;
  type?: string;
  enum?: unknown[];
}

export interface Entry {
  name: string;
  description: string;
  options: Record<string, unknown>;
}

function fieldFor(name: string, schema: OptionSchema): HTMLElement {
  const byDefault = schema.default === undefined ? '' : JSON.stringify(schema.default).replace(/^"|"$/g, '');
  const values = schema.type === 'boolean' ? [true, false] : schema.enum;
  const input = values
    ? make(
        'select',
        {},
        new Option(byDefault || 'default', ''),
        ...values
          .map(String)
          .filter((value) => value !== byDefault)
          .map((value) => new Option(value)),
      )
    : make('input', {
        placeholder: byDefault || (['number', 'integer'].includes(schema.type ?? '') ? '' : 'JSON'),
      });
  input.name = name;
  return make('label', { title: schema.description ?? '' }, name, input);
}

/** A number or JSON if it reads as one. Anything else goes as text, for the service to judge. */
export function valueOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return Number.isFinite(Number(text)) ? Number(text) : text;
  }
}

export class Picker {
  private readonly select: HTMLSelectElement;
  private readonly panel: HTMLElement;
  private entries: Entry[] = [];

  /** @param open Whether the options show without being asked for. */
  constructor(
    id: string,
    private readonly open = false,
  ) {
    this.select = byId(id);
    this.panel = byId(`${id}-options`);
    this.select.addEventListener('change', () => this.showOptions());
  }

  get name(): string {
    return this.select.value;
  }

  /** Those that the user has filled in. */
  get options(): Record<string, unknown> {
    const fields = [...this.panel.querySelectorAll<HTMLInputElement>('[name]')].filter(
      ({ value }) => value.trim() !== '',
    );
    return Object.fromEntries(fields.map(({ name, value }) => [name, valueOf(value)]));
  }

  fill(entries: Entry[]): void {
    if (this.entries.length > 0) return;
    this.entries = entries;
    this.select.replaceChildren(...entries.map(({ name }) => new Option(name)));
    this.showOptions();
  }

  private showOptions(): void {
    const { description, options } = this.entries[this.select.selectedIndex];
    const fields = Object.entries(options)
      .filter(([name]) => name !== 'matrix')
      .map(([name, schema]) => fieldFor(name, schema as OptionSchema));
    const details = make(
      'details',
      { open: this.open },
      make('summary', {}, 'Options'),
      make('div', { className: 'options' }, ...fields),
    );
    this.panel.replaceChildren(
      make('p', { className: 'hint' }, description),
      ...(fields.length > 0 ? [details] : []),
    );
  }
}
