// The fields of the draft, drawn from its schema. Each input has the id `field-<path>`.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { isSame, pathTo, valueAt } from '../model/json.js';
import { type Schema, type Shape, soleVariant, switched, type Variant, variantFor } from '../model/schema.js';
import { catalogue } from '../state/catalogue.js';
import { draft, edit, fileIn, kindOf, tab } from '../state/draft.js';
import { addFiles } from '../state/files.js';
import { reopen } from '../state/sending.js';
import { Action, Disclosure } from './controls.js';
import { FileButton, ValueInput } from './inputs.js';

interface FieldProps {
  path: string;
  schema: Schema;
  title?: string;
}

/** The ways to fill in a field besides its variants. */
const [PLAIN, FILE] = ['', '$file'];

const idOf = (path: string): string => `field-${path}`;
const isGallery = ({ tags }: Variant): boolean => tags.format === 'gallery';

/** Shows the description of the field that has the focus, which a tooltip does only for a mouse. */
const Help = ({ text }: { text?: string }): VNode | null => (text ? <p class="hint help">{text}</p> : null);

export function Fields({ path, fields }: { path: string; fields: [string, Schema][] }): VNode {
  return (
    <div class="fields">
      {fields.map(([name, schema]) => (
        <Field key={name} path={pathTo(path, name)} schema={schema} />
      ))}
    </div>
  );
}

/** Required fields, and those that were changed when it was first drawn, stand in the open. */
function VariantFields({ path, variant }: { path: string; variant: Variant }): VNode {
  const isSet = ([name, schema]: [string, Schema]): boolean => {
    const value = valueAt(draft.value, pathTo(path, name));
    return value !== undefined && !isSame(value, schema.default);
  };
  const all = Object.entries(variant.fields);
  const [prominent] = useState(() =>
    all
      .filter((field) => variant.required.includes(field[0]) || field[0] === 'parameters' || isSet(field))
      .map(([name]) => name),
  );
  const others = all.filter(([name]) => !prominent.includes(name));
  const count = others.filter(isSet).length;
  return (
    <>
      <Fields path={path} fields={all.filter(([name]) => prominent.includes(name))} />
      {others.length > 0 && (
        <Disclosure summary={`Options${count > 0 ? ` (${count} set)` : ''}`}>
          <Fields path={path} fields={others} />
        </Disclosure>
      )}
    </>
  );
}

function ListField({
  path,
  title,
  item,
  description,
}: {
  path: string;
  title: string;
  item: Schema;
  description?: string;
}): VNode {
  const value = valueAt(draft.value, path);
  const items: unknown[] = Array.isArray(value) ? value : [];
  return (
    <fieldset class="field wide">
      <legend>{title}</legend>
      {items.length > 0 && description && <p class="hint">{description}</p>}
      {items.map((_, k) => (
        <div class="nested" key={`${k} of ${items.length}`}>
          <Field path={pathTo(path, k)} schema={item} title={`${title}[${k}]`} />
          <Action
            label={`Remove ${title}[${k}]`}
            run={() => edit(path, items.length > 1 ? items.toSpliced(k, 1) : undefined)}
          >
            Remove
          </Action>
        </div>
      ))}
      <button
        type="button"
        id={idOf(path)}
        aria-label={`Add to ${title}`}
        title={description}
        onClick={() => edit(path, [...items, null])}
      >
        Add
      </button>
    </fieldset>
  );
}

function VariantOptions({ variants }: Shape): VNode {
  const optionsOf = (some: Variant[]): VNode[] =>
    some.map(({ label }) => <option value={label}>{label}</option>);
  const gallery = variants.filter(isGallery);
  return (
    <>
      {optionsOf(variants.filter((variant) => !isGallery(variant)))}
      {gallery.length > 0 && <optgroup label="Gallery">{optionsOf(gallery)}</optgroup>}
    </>
  );
}

/** A field that may hold one of several objects, a file or a typed value. */
function ChoiceField({
  path,
  title,
  shape,
  resolved,
}: {
  path: string;
  title: string;
  shape: Shape;
  resolved: Schema;
}): VNode {
  const value = valueAt(draft.value, path) ?? undefined;
  // A choice that has left no trace in the draft yet.
  const [picked, setPicked] = useState(PLAIN);
  const [file, held] = [fileIn(value), variantFor(shape, value)];
  const way = file ? FILE : (held?.label ?? (value === undefined ? picked : PLAIN));
  const variant = shape.variants.find(({ label }) => label === way);
  const isTyped = way === PLAIN && (shape.typed.length > 0 || value !== undefined);
  const example =
    tab.value !== 'files' && catalogue.value!.examples.get(`${kindOf(tab.value)}.${path}.${way}`);
  const choose = (label: string): void => {
    const next = shape.variants.find((other) => other.label === label);
    const isTagged = next && Object.keys(next.tags).length > 0;
    setPicked(isTagged ? PLAIN : label);
    edit(path, isTagged ? switched(value, held, next) : undefined);
  };
  const isRoot = !path.includes('.');
  const unset = isRoot && shape.variants.some(({ label }) => label === 'auto') ? 'default: auto' : 'not set';
  return (
    <div class="field wide">
      <label for={idOf(path)}>{title}</label>
      <div class="row">
        {isTyped && (
          <ValueInput
            id={idOf(path)}
            shape={shape}
            value={value}
            byDefault={resolved.default}
            onChange={(typed) => edit(path, typed)}
          />
        )}
        <select
          id={isTyped ? `form-of-${path}` : idOf(path)}
          class={isTyped ? 'narrow' : undefined}
          aria-label={isTyped ? `Form of ${title}` : undefined}
          value={way}
          onChange={({ currentTarget }) => choose(currentTarget.value)}
        >
          <option value={PLAIN}>{shape.typed.length > 0 ? 'typed' : unset}</option>
          {shape.file && <option value={FILE}>file</option>}
          <VariantOptions {...shape} />
        </select>
        {example && (
          <Action label={`Open the example of ${way}`} run={() => reopen(example)}>
            Example
          </Action>
        )}
      </div>
      {way === FILE && (
        <div class="row">
          <FileButton
            id={`file-for-${path}`}
            onFiles={(files) => addFiles(files, { path, kind: shape.file! })}
          >
            {file ? 'Change' : 'Choose'}
          </FileButton>
          <span class="hint">{file?.name}</span>
        </div>
      )}
      {variant?.description ? (
        <p class="hint">{variant.description}</p>
      ) : (
        <Help text={resolved.description} />
      )}
      {variant && (
        <div class={isRoot ? undefined : 'nested'}>
          <VariantFields key={way} path={path} variant={variant} />
        </div>
      )}
    </div>
  );
}

export function Field({ path, schema, title = path.split('.').at(-1)! }: FieldProps): VNode {
  const { schemas } = catalogue.value!;
  const [shape, resolved] = [schemas.shapeOf(schema), schemas.resolve(schema)];
  const value = valueAt(draft.value, path);
  const sole = soleVariant(shape);
  if (shape.item)
    return <ListField path={path} title={title} item={shape.item} description={resolved.description} />;
  if (sole) {
    const fields = <Fields path={path} fields={Object.entries(sole.fields)} />;
    return (
      <div class="wide">
        {title === 'parameters' ? (
          fields
        ) : (
          <Disclosure summary={title} open={value !== undefined}>
            <div class="nested">
              {resolved.description && <p class="hint">{resolved.description}</p>}
              {fields}
            </div>
          </Disclosure>
        )}
      </div>
    );
  }
  if (shape.variants.length > 0 || shape.file)
    return <ChoiceField path={path} title={title} shape={shape} resolved={resolved} />;
  const isLong = shape.typed.includes('string') && !shape.choices;
  return (
    <div class={isLong ? 'field wide' : 'field'}>
      <label for={idOf(path)}>{title}</label>
      <ValueInput
        id={idOf(path)}
        shape={shape}
        value={value}
        byDefault={resolved.default}
        onChange={(typed) => edit(path, typed)}
      />
      <Help text={resolved.description} />
    </div>
  );
}
