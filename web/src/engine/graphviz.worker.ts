import { instance } from '@viz-js/viz';
import type { Report } from './protocol';

const graphviz = instance();

// Graphviz knows Courier's widths, and the page's monospaced font has the same.
const options = {
  format: 'svg',
  graphAttributes: { bgcolor: 'transparent', fontname: 'Courier', nodesep: 0.28, ranksep: 0.32, pad: 0.15 },
  nodeAttributes: { fontname: 'Courier', fontsize: 10, margin: 0.04, height: 0.36, width: 0.5 },
  edgeAttributes: { fontname: 'Courier', fontsize: 9, arrowsize: 0.6 },
};

const report = (message: Report<string>) => postMessage(message);

onmessage = async ({ data: dot }: MessageEvent<string>) => {
  try {
    report({ reply: (await graphviz).renderString(dot, options) });
  } catch (error) {
    report({ fault: { message: `Graphviz could not draw this (${String(error)})` }, fatal: true });
  }
};
