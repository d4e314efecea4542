// The input for a value that has no fields of its own.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { isSame } from '../model/json.js';
import type { Shape } from '../model/schema.js';
import { formatValue, parseValue } from '../model/text.js';

interface InputProps {
  id?: string;
  label?: string;
  shape: Shape;
  value: unknown;
  /** What the service takes if it is left empty. */
  byDefault?: unknown;
  /** Waits until the user leaves the input. */
  isLazy?: boolean;
  onChange(value: unknown): void;
}

function placeholderOf({ typed, itemTypes }: Shape): string {
  if (typed.includes('number') && typed.includes('string')) return 'number or formula';
  if (typed.includes('array')) return itemTypes.includes('array') ? '[[…], […]]' : 'a, b, …';
  return typed.includes('object') ? '{"name": …}' : '';
}

export function ValueInput({ id, label, shape, value, byDefault, isLazy, onChange }: InputProps): VNode {
  // What was typed stays as it is for as long as it stands for the value.
  const [typed, setTyped] = useState<{ text: string; value: unknown }>();
  const { choices } = shape;
  if (choices) {
    return (
      <select
        id={id}
        aria-label={label}
        value={formatValue(value)}
        onChange={({ currentTarget }) => onChange(choices[currentTarget.selectedIndex - 1])}
      >
        <option value="">{byDefault === undefined ? 'default' : `default: ${byDefault}`}</option>
        {choices.map((choice) => (
          <option value={formatValue(choice)}>{formatValue(choice)}</option>
        ))}
      </select>
    );
  }
  return (
    <input
      id={id}
      aria-label={label}
      autocomplete="off"
      autocapitalize="off"
      spellcheck={false}
      placeholder={formatValue(byDefault) || placeholderOf(shape)}
      value={typed && isSame(typed.value ?? null, value ?? null) ? typed.text : formatValue(value)}
      onInput={({ currentTarget: { value: text } }) => {
        const parsed = parseValue(text, shape);
        setTyped({ text, value: isLazy ? value : parsed });
        if (!isLazy) onChange(parsed);
      }}
      onChange={({ currentTarget }) => isLazy && onChange(parseValue(currentTarget.value, shape))}
    />
  );
}

export function FileButton(props: {
  id?: string;
  multiple?: boolean;
  children: string;
  onFiles(files: File[]): void;
}): VNode {
  return (
    <label class="button">
      {props.children}
      <input
        id={props.id}
        class="unseen"
        type="file"
        multiple={props.multiple}
        onChange={({ currentTarget }) => {
          if (currentTarget.files?.length) props.onFiles([...currentTarget.files]);
          currentTarget.value = '';
        }}
      />
    </label>
  );
}
