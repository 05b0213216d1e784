export interface Example {
  title: string;
  files: () => Promise<File[]>;
}

export const firstFormula = `# Type a formula. Its models are counted as you go.
(rain | sprinkler) & (-sprinkler | -rain | flood)
  & (picnic -> -rain)
`;

const lesson = (title: string, text: string): Example => ({
  title,
  files: () => Promise.resolve([new File([text], title)]),
});

export const lessons = [
  lesson('Rain and a picnic', firstFormula),
  lesson(
    'Variables that nest',
    '# No two variables interleave, so a stack can keep their values.\nx1 | (x2 & x3 | -x3 & -x1)\n',
  ),
  lesson(
    'A crossing that can be repaired',
    '# Here a and b cross, until operands change places.\n(a | b) & (-a | -b | c) & (d -> c)\n',
  ),
  lesson(
    'A crossing that cannot',
    '# Three clauses on the same three variables cross in every order.\n(a | b | c) & (-a | -b | c) & (a | -b | -c)\n',
  ),
  lesson(
    'Counting constraints',
    '# Two or three of five, and an odd number of three.\n2 <= a + b + c + d + e <= 3\ne ^ d ^ f\n',
  ),
];

const urls = import.meta.glob<string>('../../../examples/*', { query: '?url', import: 'default', eager: true });
const urlByName = new Map(Object.entries(urls).map(([path, url]) => [path.replace(/.*\//, ''), url]));

async function fetchFile(name: string): Promise<File> {
  const response = await fetch(urlByName.get(name) ?? name);
  if (!response.ok) throw new Error(`${name} could not be loaded: ${response.status} ${response.statusText}`);
  return new File([await response.blob()], name);
}

const shipped = (...names: string[]): Example => ({
  title: names.join(' with '),
  files: () => Promise.all(names.map(fetchFile)),
});

/** The files of examples/. A sheet such as bike-demand.csv goes with bike.txt. */
export const shippedExamples = [...urlByName.keys()]
  .filter((name) => !/\.(csv|md)$/.test(name))
  .flatMap((name) => {
    const prefix = name.replace(/\..*/, '-');
    const sheets = name.endsWith('.txt')
      ? [...urlByName.keys()].filter((other) => other.startsWith(prefix) && other.endsWith('.csv'))
      : [];
    return [shipped(name), ...sheets.map((sheet) => shipped(name, sheet))];
  });
