// A link holds the input in its fragment, which browsers send to no server.
import { type Draft, typed } from './draft';

export interface Linked {
  draft: Draft;
  view: string;
  output: number;
}

const longestPlain = 400;
const longestLink = 60_000;
const longestUnpacked = 2 << 20;

async function pack(text: string): Promise<string> {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

async function unpack(packed: string): Promise<string> {
  const bytes = Uint8Array.from(atob(packed.replaceAll('-', '+').replaceAll('_', '/')), (byte) => byte.charCodeAt(0));
  const reader = new Blob([bytes])
    .stream()
    .pipeThrough(new DecompressionStream('deflate'))
    .pipeThrough(new TextDecoderStream())
    .getReader();
  let text = '';
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    text += piece.value;
    if (text.length > longestUnpacked) throw new RangeError();
  }
  return text;
}

async function put(fields: URLSearchParams, name: string, text: string): Promise<void> {
  if (text.length <= longestPlain) fields.set(name, text);
  else fields.set(`${name}.z`, await pack(text));
}

async function get(fields: URLSearchParams, name: string): Promise<string | null> {
  const packed = fields.get(`${name}.z`);
  try {
    return packed === null ? fields.get(name) : await unpack(packed);
  } catch {
    throw new Error(`the link's ${name} cannot be read; it may have been cut short`);
  }
}

/** Returns nothing if the input does not fit in a link. */
export async function fragmentOf({ draft, view, output }: Linked): Promise<string | undefined> {
  if (draft.attached.length > 0 || Math.max(draft.text.length, draft.weights?.size ?? 0) > longestUnpacked) return;
  const fields = new URLSearchParams({ view });
  if (output > 0) fields.set('output', String(output));
  if (draft.weights) await put(fields, 'weights', await draft.weights.text());
  await put(fields, 'formula', draft.text);
  const fragment = `#${fields.toString()}`;
  return fragment.length <= longestLink ? fragment : undefined;
}

export async function readFragment(fragment: string): Promise<Linked | undefined> {
  const fields = new URLSearchParams(fragment.slice(1));
  const [text, sheet] = await Promise.all([get(fields, 'formula'), get(fields, 'weights')]);
  if (text === null) return;
  return {
    draft: { ...typed(text), weights: sheet === null ? undefined : new File([sheet], 'weights.csv') },
    view: fields.get('view') ?? '',
    output: Number(fields.get('output')),
  };
}
