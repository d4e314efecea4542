// The form on the left.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { asCurl, asPython } from '../model/commands.js';
import { isObject, isSame, pretty } from '../model/json.js';
import { catalogue } from '../state/catalogue.js';
import { messageOf } from '../state/connection.js';
import { draft, kindOf, request, resetDraft, revision, type Tab, tab } from '../state/draft.js';
import { copy, isSending, jsonFault, note, openRequest, solve } from '../state/sending.js';
import { Action, Disclosure, isRepeated, reveal } from './controls.js';
import { FileList } from './file-list.js';
import { Field, Fields } from './schema-fields.js';

const TABS: Record<Tab, string> = { gallery: 'Gallery', files: 'Your files', control: 'Control' };
const SOLVER = { method: 'Method', preconditioner: 'Preconditioner', tolerance: 'Tolerance' };
const MAIN_FIELDS: Record<Tab, Record<string, string>> = {
  gallery: { matrix: 'Model problem', ...SOLVER },
  files: SOLVER,
  control: { problem: 'Problem', method: 'Method', tolerance: 'Tolerance' },
};

function RequestFields(): VNode {
  const { requests, schemas } = catalogue.value!;
  // A run is a job that stays, so `keep` has no use here.
  const { keep: _keep, ...fields } = requests[kindOf(tab.value)].properties!;
  const main = MAIN_FIELDS[tab.value];
  const others = Object.entries(fields).filter(([name]) => !(name in main));
  const set = others
    .filter(
      ([name, schema]) =>
        name !== 'history' && name in draft.value && !isSame(draft.value[name], schema.default),
    )
    .map(([name]) => name);
  return (
    <div class="main-fields">
      {Object.entries(main).map(([name, title]) => (
        <Field
          key={name}
          path={name}
          title={title}
          schema={name === 'matrix' ? schemas.named.GalleryMatrixInput : fields[name]}
        />
      ))}
      <Disclosure summary={`More${set.length > 0 ? ` (set: ${set.join(', ')})` : ''}`}>
        <Fields path="" fields={others} />
      </Disclosure>
    </div>
  );
}

function JsonEditor(): VNode {
  const current = pretty(request.value);
  const [text, setText] = useState<string>();
  useEffect(() => {
    setText(undefined);
    return () => void (jsonFault.value = undefined);
  }, [current]);
  const apply = async (): Promise<void> => {
    try {
      const given: unknown = JSON.parse(text!);
      if (!isObject(given)) throw new Error('It must be an object.');
      const missing = await openRequest(given);
      if (missing.length > 0) throw new Error(`The service does not have ${missing.join(', ')}.`);
      setText(undefined);
      jsonFault.value = undefined;
    } catch (error) {
      jsonFault.value = `The JSON cannot be used: ${messageOf(error)}`;
    }
  };
  return (
    <>
      <textarea
        aria-label="Request"
        rows={14}
        spellcheck={false}
        value={text ?? current}
        onInput={({ currentTarget }) => {
          setText(currentTarget.value);
          jsonFault.value = 'The JSON was edited. Apply it, or close it to leave the request as it was.';
        }}
      />
      {text !== undefined && <Action run={apply}>Apply</Action>}
      {jsonFault.value && (
        <p class="warning" role="status">
          {jsonFault.value}
        </p>
      )}
    </>
  );
}

/** It stays in the window however long the form is, and with it whatever the form has to say. */
function ActionBar(): VNode {
  const { text, isError, command } = note.value ?? {};
  return (
    <div class="action-bar">
      <p id="message" role="alert" class={isError ? 'error' : 'hint'}>
        {isSending.value ? 'Sending…' : text}
      </p>
      {command && (
        <pre id="command" tabIndex={0}>
          {command}
        </pre>
      )}
      <div class="row">
        <button
          id="solve"
          class="primary"
          aria-busy={isSending.value}
          onClick={(click) => isRepeated(click) && click.preventDefault()}
        >
          Solve
        </button>
        <Action run={() => copy(asCurl)}>Copy as curl</Action>
        <Action run={() => copy(asPython)}>Copy as Python</Action>
      </div>
    </div>
  );
}

export function RequestForm(): VNode {
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    void solve(() => reveal('convergence'));
  };
  return (
    <form id="request" class="card" onSubmit={onSubmit}>
      <fieldset class="segments">
        <legend class="unseen">Source</legend>
        {Object.entries(TABS).map(([name, title]) => (
          <label>
            <input
              type="radio"
              name="source"
              checked={tab.value === name}
              onChange={() => (tab.value = name as Tab)}
            />
            {title}
          </label>
        ))}
      </fieldset>
      <div class="form-body">
        {catalogue.value ? (
          <>
            <FileList />
            <RequestFields key={`${tab.value} ${revision.value}`} />
            <Disclosure summary="As JSON">
              <JsonEditor />
            </Disclosure>
            <div class="tools">
              <Action run={resetDraft}>Reset the form</Action>
            </div>
          </>
        ) : (
          <p class="hint">The form appears once the server has answered.</p>
        )}
      </div>
      <ActionBar />
    </form>
  );
}
