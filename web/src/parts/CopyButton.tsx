import { useLayoutEffect, useState } from 'preact/hooks';
import { Icon, type IconName } from './Icon';

interface Props {
  icon: IconName;
  label: string;
  text: () => string | Promise<string>;
}

export function CopyButton({ icon, label, text }: Props) {
  const [copied, setCopied] = useState(false);
  useLayoutEffect(() => {
    const timer = setTimeout(() => setCopied(false), 1500);
    return () => clearTimeout(timer);
  }, [copied]);

  async function copy() {
    const content = await text();
    try {
      await navigator.clipboard.writeText(content);
      setCopied(true);
    } catch {
      prompt('The browser keeps its clipboard from this page. Copy from here:', content);
    }
  }

  return (
    <button aria-live="polite" onClick={() => void copy()}>
      <Icon name={copied ? 'tick' : icon} /> {copied ? 'Copied' : label}
    </button>
  );
}
