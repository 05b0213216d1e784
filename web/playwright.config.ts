import { defineConfig } from '@playwright/test';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));

export default defineConfig({
  testDir: 'tests',
  forbidOnly: true,
  fullyParallel: true,
  workers: 2,
  reporter: 'list',
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: {
    reducedMotion: 'reduce',
    reuseContext: true, // a new one would load and compile the engine afresh
    launchOptions: {
      args: ['--disable-gpu'],
      executablePath: process.env.CHROMIUM ?? onPath.find((path) => existsSync(path)),
    },
  },
  // Below the root, since the page must work from any folder. Vite finds a free port, and the match names the address.
  webServer: {
    command: 'vite preview --base /some/folder/',
    env: { FORCE_COLOR: '0', NO_COLOR: '1' },
    wait: { stdout: /(?<playwright_test_base_url>http:\/\/127\.0\.0\.1:\d+\/some\/folder\/)/ },
  },
});
