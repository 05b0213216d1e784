import { useMemo, useState } from 'preact/hooks';
import type { Control } from '../engine/lane';
import type { Source } from '../engine/protocol';
import { useWork, type Work } from '../engine/useAnswer';

export function save(name: string, text: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Has the engine write a file, and saves it. A change of the source calls that off. */
export function useDownload(source: Source) {
  const [wanted, setWanted] = useState<{ source: Source; name: string; write: Work<string> }>();
  const answer = useWork(
    useMemo(() => {
      if (wanted?.source !== source) return;
      return async (control: Control) => save(wanted.name, await wanted.write(control));
    }, [wanted, source]),
  );
  return [answer, (name: string, write: Work<string>) => setWanted({ source, name, write })] as const;
}
