// The whole page.
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { access, apiKey } from '../state/connection.js';
import { tab } from '../state/draft.js';
import { addFiles } from '../state/files.js';
import { selectedRun } from '../state/runs.js';
import { changeKey } from '../state/session.js';
import { Disclosure, reveal } from './controls.js';
import { JobTable } from './job-table.js';
import { MatrixPanel } from './matrix-panel.js';
import { RequestForm } from './request-form.js';
import { RunDetails } from './run-details.js';
import { Convergence } from './run-list.js';
import { StoredFiles } from './stored-files.js';

/** Files may be dropped anywhere on the page. */
function takeDrops(): void {
  const mark = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.toggle('dragging', event.type === 'dragover');
  };
  for (const type of ['dragover', 'dragleave', 'drop'] as const) document.addEventListener(type, mark);
  document.addEventListener('drop', ({ dataTransfer }) => {
    if (!dataTransfer?.files.length) return;
    void addFiles([...dataTransfer.files]);
    reveal('files', 'nearest');
  });
}

function Banner(): VNode {
  const locked = apiKey.value
    ? 'The server does not know this key.'
    : 'This server needs a key. Enter it at the top.';
  const away = 'The server cannot be reached. The page goes on by itself when it is back.';
  return (
    <p id="banner" role="alert">
      {{ locked, away, open: '', unknown: '' }[access.value]}
    </p>
  );
}

function Header(): VNode {
  return (
    <header>
      <h1>
        <img src="icon.svg" alt="" width="28" height="28" /> krylovd
      </h1>
      <p class="tagline">Sparse systems and optimal control, with checked answers</p>
      <a href="docs">API</a>
      <label class="inline">
        Key
        <input
          type="password"
          autocomplete="off"
          placeholder="if the server has keys"
          defaultValue={apiKey.peek()}
          onChange={({ currentTarget }) => changeKey(currentTarget.value.trim())}
        />
      </label>
    </header>
  );
}

function SelectedRun(): VNode | undefined {
  const run = selectedRun.value;
  return run && <RunDetails key={run.id} run={run} />;
}

export function Workbench(): VNode {
  useEffect(takeDrops, []);
  return (
    <>
      <Header />
      <Banner />
      <main>
        <RequestForm />
        <div class="results">
          <Convergence />
          <SelectedRun />
          {tab.value !== 'control' && <MatrixPanel />}
          <JobTable />
          <section id="stored" class="card">
            <Disclosure summary="Stored files">
              <StoredFiles key={apiKey.value} />
            </Disclosure>
          </section>
        </div>
      </main>
    </>
  );
}
