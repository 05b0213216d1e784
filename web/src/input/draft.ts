import { ask, sourceOf } from '../engine/engine';
import type { Control } from '../engine/lane';
import type { Source } from '../engine/protocol';

/** The input as the user has it. */
export interface Draft {
  text: string;
  /** Files that stand in for the text: several, or one that is binary or too long to edit. */
  attached: File[];
  weights?: File;
}

export const typed = (text: string): Draft => ({ text, attached: [] });

export const typedName = 'formula';

export function sourceOfDraft({ text, attached, weights }: Draft): Source | undefined {
  if (attached.length > 0) return sourceOf(attached, weights);
  return text.trim() === '' ? undefined : sourceOf([new File([text], typedName)], weights);
}

const maxMebibytes = 256;

const textOf = (file: File, control: Control) => ask(sourceOf([file]), { ask: 'text' }, control);

const isSheet = (file: File) => /\.[ct]sv$/i.test(file.name);

/** Takes files in. A sheet gives the weights; dropped alone, it gives them to the current formula. */
export async function draftOfFiles(dropped: File[], current: Draft, control: Control): Promise<Draft> {
  if (dropped.reduce((bytes, file) => bytes + file.size, 0) > maxMebibytes << 20) {
    throw new Error(`the page opens up to ${maxMebibytes} MiB; the cfsat command reads larger files`);
  }
  // A copy stays readable when the file on disk changes.
  const files = await Promise.all(dropped.map(async (file) => new File([await file.arrayBuffer()], file.name)));
  const [sheet, ...moreSheets] = files.filter(isSheet);
  if (moreSheets.length > 0) throw new Error('only one sheet of weights can be used at a time');
  const weights = sheet && new File([(await textOf(sheet, control)) ?? sheet], sheet.name);

  const attached = files.filter((file) => !isSheet(file));
  if (!attached[0]) return { ...current, weights };
  const text = attached.length === 1 ? await textOf(attached[0], control) : null;
  return text === null ? { text: current.text, attached, weights } : { ...typed(text), weights };
}
