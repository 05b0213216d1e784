import { useMemo, useState } from 'preact/hooks';
import { askForFile } from '../engine/engine';
import type { Control } from '../engine/lane';
import type { Download, Source } from '../engine/protocol';
import { useWork } from '../engine/useAnswer';

export function save(name: string, content: BlobPart): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Has the engine write a file, and saves it. A change of the source calls that off. */
export function useDownload(source: Source) {
  const [wanted, setWanted] = useState<{ source: Source; name: string; request: Download }>();
  const answer = useWork(
    useMemo(() => {
      if (wanted?.source !== source) return;
      return async (control: Control) => save(wanted.name, await askForFile(source, wanted.request, control));
    }, [wanted, source]),
  );
  const download = (name: string, request: Omit<Download, 'ask'>) =>
    setWanted({ source, name, request: { ask: 'download', ...request } });
  return [answer, download] as const;
}
