import type { ComponentChildren } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { ask, sourceOf } from '../engine/engine';
import type { Control } from '../engine/lane';
import { formatBytes } from '../parts/format';
import { Icon } from '../parts/Icon';
import type { Draft } from './draft';
import { lessons, shippedExamples } from './examples';
import { Generator } from './Generator';

export type Fetcher = (control: Control) => Promise<File[]>;

interface Props {
  draft: Draft;
  onDraft: (draft: Draft) => void;
  onOpen: (files: Fetcher) => void;
  editor: ComponentChildren;
  children: ComponentChildren;
}

const groups = { 'To learn from': lessons, 'From the repository': shippedExamples };

export function InputPanel({ draft, onDraft, onOpen, editor, children }: Props) {
  const [generating, setGenerating] = useState(false);
  const [example, setExample] = useState('');
  const picker = useRef<HTMLInputElement>(null);

  function open(files: Fetcher, title = '') {
    setExample(title);
    onOpen(files);
  }

  return (
    <section class="card input" aria-label="Input">
      <div class="toolbar">
        <select
          aria-label="Example"
          value={example}
          onChange={({ currentTarget }) => {
            const chosen = [...lessons, ...shippedExamples].find(({ title }) => title === currentTarget.value);
            if (chosen) open(chosen.files, chosen.title);
          }}
        >
          <option value="">Examples…</option>
          {Object.entries(groups).map(([label, examples]) => (
            <optgroup key={label} label={label}>
              {examples.map(({ title }) => (
                <option key={title}>{title}</option>
              ))}
            </optgroup>
          ))}
        </select>
        <button aria-expanded={generating} onClick={() => setGenerating(!generating)}>
          <Icon name="dice" /> Generate
        </button>
        <button onClick={() => picker.current?.click()}>
          <Icon name="file" /> Open
        </button>
        <input
          type="file"
          multiple
          hidden
          ref={picker}
          onChange={({ currentTarget }) => {
            const files = Array.from(currentTarget.files ?? []);
            currentTarget.value = '';
            if (files.length > 0) open(() => Promise.resolve(files));
          }}
        />
        <span class="hint wide-only">or drop files anywhere</span>
      </div>
      {generating && (
        <Generator
          onGenerate={(recipe) =>
            open(async (control) => [
              new File([await ask(sourceOf([]), { ask: 'generate', recipe }, control)], 'generated.txt'),
            ])
          }
        />
      )}
      <div class="source" hidden={draft.attached.length > 0} onKeyDown={() => setExample('')}>
        {editor}
      </div>
      {draft.attached.length > 0 && (
        <div class="attached">
          <p class="hint">The editor holds one text file of up to 512 KiB, so this input is read as it is.</p>
          {draft.attached.map((file, i) => (
            <Chip
              key={i}
              file={file}
              onRemove={() => onDraft({ ...draft, attached: draft.attached.filter((other) => other !== file) })}
            />
          ))}
        </div>
      )}
      {draft.weights && (
        <div class="weights">
          <span class="hint">Weights</span>
          <Chip file={draft.weights} onRemove={() => onDraft({ ...draft, weights: undefined })} />
        </div>
      )}
      {children}
    </section>
  );
}

function Chip({ file, onRemove }: { file: File; onRemove: () => void }) {
  return (
    <span class="chip">
      <bdi class="name">{file.name}</bdi>
      <span class="hint">{formatBytes(file.size)}</span>
      <button class="bare" aria-label={`Remove ${file.name}`} onClick={onRemove}>
        <Icon name="cross" />
      </button>
    </span>
  );
}
