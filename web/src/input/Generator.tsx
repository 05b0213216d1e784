import { useState } from 'preact/hooks';
import type { Recipe } from '../engine/protocol';

const shapes = { random: 'random', flat: 'none', deep: 'one deep nest', cnf: 'clauses' };

export function Generator({ onGenerate }: { onGenerate: (recipe: Recipe) => void }) {
  const [recipe, setRecipe] = useState<Recipe>({ length: 12, vars: 0, shape: 'random', crossings: 0, seed: 0 });

  function generate(change: Partial<Recipe>) {
    setRecipe({ ...recipe, ...change });
    onGenerate({ ...recipe, ...change });
  }

  const field = (label: string, name: 'length' | 'vars' | 'crossings' | 'seed', min: number, placeholder: string) => (
    <label>
      {label}
      <input
        type="number"
        min={min}
        max={name === 'seed' ? 1e9 : 1e6}
        placeholder={placeholder}
        value={recipe[name] || ''}
        onInput={({ currentTarget }) => setRecipe({ ...recipe, [name]: Number(currentTarget.value) })}
        onChange={({ currentTarget }) => {
          if (currentTarget.form?.checkValidity()) generate({ [name]: Number(currentTarget.value) });
        }}
      />
    </label>
  );

  return (
    <form
      class="generator"
      aria-label="Generator"
      onSubmit={(event) => {
        event.preventDefault();
        generate({ seed: recipe.seed + 1 });
      }}
    >
      {field('Occurrences', 'length', 1, '')}
      {field('Variables', 'vars', 1, 'half')}
      {field('Crossings', 'crossings', 0, '0')}
      <label>
        Brackets
        <select value={recipe.shape} onChange={({ currentTarget }) => generate({ shape: currentTarget.value })}>
          {Object.entries(shapes).map(([shape, title]) => (
            <option key={shape} value={shape}>
              {title}
            </option>
          ))}
        </select>
      </label>
      {field('Seed', 'seed', 0, '0')}
      <button class="primary">New formula</button>
    </form>
  );
}
