import { useCallback, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { stop } from './engine/engine';
import type { Control } from './engine/lane';
import type { Stage, Summary } from './engine/protocol';
import { useAnswer, useWork } from './engine/useAnswer';
import { draftOfFiles, typed } from './input/draft';
import { Editor, type Place } from './input/Editor';
import { firstFormula } from './input/examples';
import { type Fetcher, InputPanel } from './input/InputPanel';
import { readFragment } from './input/link';
import { Marks } from './input/Marks';
import { ShareButton } from './input/ShareButton';
import { useDrop } from './input/useDrop';
import { useReading } from './input/useReading';
import { Awaited } from './parts/Awaited';
import { Tabs } from './parts/Tabs';
import { Configurator } from './views/configure/Configurator';
import { Count } from './views/Count';
import { FaultTree } from './views/faulttree/FaultTree';
import { Order } from './views/Order';
import { Samples } from './views/Samples';
import { Stages } from './views/Stages';
import { Stepper } from './views/Stepper';
import type { Choices, Subject } from './views/subject';

const usualTitles = { order: 'Order', stages: 'Stages', run: 'Run', configure: 'Configure', samples: 'Samples' };
const allTitles = { tree: 'Tree', ...usualTitles };
type View = keyof typeof allTitles;

/** Until the user picks a view, it is the one that suits the input. */
function viewOf(chosen: View | undefined, summary?: Summary): View {
  if (summary?.format === 'opsa') return chosen ?? 'tree';
  if (chosen && (chosen !== 'tree' || !summary)) return chosen;
  return summary?.features ? 'configure' : 'order';
}

export function App() {
  const [draft, setDraft] = useState(typed(''));
  const [chosenView, setView] = useState<View>();
  const [stage, setStage] = useState<Stage>('plain');
  const [wantedOutput, setOutput] = useState(0);
  const [choices, setChoices] = useState<Choices>(new Map());
  const [revealed, reveal] = useState<Place>();
  const latestDraft = useRef(draft);
  latestDraft.current = draft;

  // The latest attempt to bring in an input, from a link or from files.
  const [opener, setOpener] = useState<{ open: (control: Control) => Promise<void> }>();
  const opening = useWork(opener?.open);

  const openFiles = useCallback((files: Fetcher) => {
    const open = async (control: Control) => {
      const opened = await draftOfFiles(await files(control), latestDraft.current, control);
      if (control.signal?.aborted) return;
      setDraft(opened);
      setOutput(0);
      setChoices(new Map());
    };
    setOpener({ open });
  }, []);
  const hovering = useDrop(useCallback((files) => openFiles(() => Promise.resolve(files)), [openFiles]));

  useLayoutEffect(() => {
    const follow = (address: string) => {
      const open = async (control: Control) => {
        const linked = (await readFragment(new URL(address).hash)) ?? {
          draft: typed(firstFormula),
          view: '',
          output: 0,
        };
        if (control.signal?.aborted) return;
        setDraft(linked.draft);
        setView(Object.hasOwn(allTitles, linked.view) ? (linked.view as View) : undefined);
        setOutput(linked.output);
        setChoices(new Map());
      };
      setOpener({ open });
    };
    const controller = new AbortController();
    // By the time of the event, the page may have written its own input into the address again.
    addEventListener('hashchange', ({ newURL }) => follow(newURL), controller);
    addEventListener('keydown', ({ key }) => key === 'Escape' && stop(), controller);
    follow(location.href);
    return () => controller.abort();
  }, []);

  const { reading, lastGood, marks } = useReading(draft);
  const counts = useAnswer(reading.value?.source, { ask: 'count' });
  const output = lastGood?.summary.outputs[wantedOutput] === undefined ? 0 : wantedOutput;
  const view = viewOf(chosenView, lastGood?.summary);

  function edit(text: string) {
    setDraft({ ...latestDraft.current, text });
    setOpener(undefined);
  }

  const views = (subject: Subject) => ({
    tree: <FaultTree {...subject} choices={choices} eventTrees={lastGood?.summary.event_trees ?? false} />,
    order: <Order {...subject} onReveal={reveal} onRewrite={(text) => setDraft({ ...draft, text, attached: [] })} />,
    stages: <Stages {...subject} stage={stage} onStage={setStage} />,
    run: <Stepper {...subject} />,
    configure: <Configurator {...subject} choices={choices} onChoices={setChoices} onReveal={reveal} />,
    samples: <Samples {...subject} choices={choices} />,
  });

  return (
    <>
      <header>
        <img src="icon.svg" alt="" width="34" height="34" />
        <h1>cfsat</h1>
        <p class="wide-only">Count a formula’s models exactly, and see how.</p>
        <ShareButton draft={draft} view={view} output={output} />
      </header>
      <main>
        <InputPanel
          draft={draft}
          onDraft={setDraft}
          onOpen={openFiles}
          editor={
            <Editor
              text={draft.text}
              format={lastGood?.summary.format}
              marks={reading.pending ? undefined : marks}
              revealed={revealed}
              onChange={edit}
            />
          }
        >
          <Awaited answer={opening} doing="Opening" />
          <Marks marks={marks} onReveal={reveal} />
        </InputPanel>
        <section class="card result" aria-label="Result">
          {reading.value ? (
            <Awaited
              answer={{ ...counts, pending: counts.pending || reading.pending }}
              doing={reading.pending ? 'Reading' : 'Counting'}
            >
              {(value) =>
                reading.value && <Count counts={value} {...reading.value} output={output} onOutput={setOutput} />
              }
            </Awaited>
          ) : reading.pending || reading.stopped ? (
            <Awaited answer={reading} doing={lastGood ? 'Reading' : 'Starting'} />
          ) : (
            <p class="headline absent">
              <span class="figure">?</span>
              <span class="meaning">
                {reading.fault ? 'The input could not be read.' : 'Type a formula, or pick an example.'}
              </span>
            </p>
          )}
        </section>
        {lastGood && (
          <section class="card views" aria-label="Views">
            <Tabs
              titles={lastGood.summary.format === 'opsa' ? allTitles : usualTitles}
              selected={view}
              onSelect={setView}
              pending={reading.pending}
              note={reading.fault ? 'Before the error' : reading.stopped ? 'Before the last change' : undefined}
            >
              {views({ source: lastGood.source, output })[view]}
            </Tabs>
          </section>
        )}
      </main>
      <footer>
        <p>
          Operators, tightest first: <code>-</code> not, <code>&amp;</code> and, <code>^</code> xor, <code>|</code> or,{' '}
          <code>-&gt;</code> implies, <code>&lt;-&gt;</code> iff. Sums such as <code>a + b + c &lt;= 1</code> count true
          operands, and lines are conjoined.
        </p>
        <p>Everything runs in this browser, and nothing is uploaded.</p>
      </footer>
      {hovering && <div class="dropping">Drop a formula, a model or a sheet of weights</div>}
    </>
  );
}
