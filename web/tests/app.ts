import { AxeBuilder } from '@axe-core/playwright';
import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { readFile } from 'node:fs/promises';

/** The page as a user handles it. */
class App {
  readonly editor: Locator;
  readonly count: Locator;
  readonly problems: Locator;
  readonly panel: Locator;
  readonly remaining: Locator;
  readonly reasons: Locator;

  constructor(private readonly page: Page) {
    this.editor = page.getByRole('textbox', { name: 'Formula' });
    this.count = page.getByRole('status', { name: 'Count' });
    this.problems = page.getByRole('log', { name: 'Problems' });
    this.panel = page.getByRole('tabpanel');
    this.reasons = page.getByRole('group', { name: 'Reasons' });
    this.remaining = page.getByRole('status', { name: 'Remaining' });
  }

  async open(formula?: string, view = 'order') {
    await this.page.goto(formula === undefined ? './' : `./#${new URLSearchParams({ formula, view }).toString()}`);
    await expect(this.panel).toBeVisible();
  }

  async write(formula: string) {
    await this.editor.press('ControlOrMeta+a');
    await this.page.keyboard.insertText(formula);
  }

  async drop(files: Record<string, string | Buffer>) {
    const dataTransfer = await this.page.evaluateHandle(
      (contents) => {
        const transfer = new DataTransfer();
        for (const { name, bytes } of contents) transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      Object.entries(files).map(([name, content]) => ({ name, bytes: [...Buffer.from(content)] })),
    );
    await this.page.locator('.cm-content').dispatchEvent('drop', { dataTransfer });
  }

  pick(example: string) {
    return this.page.getByLabel('Example').selectOption(example);
  }

  show(view: string) {
    return this.page.getByRole('tab', { name: view }).click();
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  radio(name: string | RegExp) {
    return this.page.getByRole('radio', { name, exact: true });
  }

  variable(name: string) {
    return this.panel.getByRole('listitem').filter({ has: this.page.getByRole('radiogroup', { name, exact: true }) });
  }

  /** Waits for every answer. Until then parts are faded, Stop buttons come and go, and the rest may move. */
  settle() {
    return expect(this.page.locator('progress')).toHaveCount(0);
  }

  async set(name: string, value: 'true' | 'false' | 'open') {
    await this.settle();
    await this.variable(name).getByRole('radio', { name: value }).check();
  }

  /** Notes every text that an element has from now on. Polling would miss one that is only shown for a moment. */
  async watch(locator: Locator) {
    const texts = await locator.evaluateHandle((element) => {
      const seen: string[] = [];
      const note = () => seen.at(-1) === element.textContent.trim() || seen.push(element.textContent.trim());
      new MutationObserver(note).observe(element, { subtree: true, childList: true, characterData: true });
      return seen;
    });
    return () => texts.jsonValue();
  }

  /** Fails if the page is wider than its window, or breaks a rule of accessibility. */
  async expectUsable(view: string) {
    await this.settle();
    const width = this.page.viewportSize()?.width ?? 0;
    expect(await this.page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    const { violations } = await new AxeBuilder({ page: this.page }).setLegacyMode().analyze();
    expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${view}: ${id}: ${html}`))).toEqual([]);
  }

  async download(name: string | RegExp) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.button(name).click()]);
    return readFile(await download.path(), 'utf8');
  }
}

/** Every test also fails on a script error, a dialog, or a request that is not for one of the page's own files. */
export const test = base.extend<{ app: App }>({
  app: async ({ page, context, baseURL }, run) => {
    const mishaps: string[] = [];
    page.on('pageerror', (error) => mishaps.push(error.message));
    page.on('console', (message) => message.type() === 'error' && mishaps.push(message.text()));
    page.on('dialog', (dialog) => {
      mishaps.push(`dialog: ${dialog.message()}`);
      void dialog.dismiss();
    });
    context.on('request', (request) => {
      if (request.method() !== 'GET' || !request.url().startsWith(baseURL ?? '?')) mishaps.push(request.url());
    });
    await run(new App(page));
    expect(mishaps).toEqual([]);
  },
});

export { expect };
