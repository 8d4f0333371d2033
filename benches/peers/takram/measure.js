// Opens page.js in Chromium, and answers its requests from the packages' own files.

import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { chromium } from 'playwright-core'

const PACKAGES = join(import.meta.dirname, '../node_modules/@takram')
// ANGLE on OpenGL reaches the system's driver; Chromium would otherwise fall back to its own SwiftShader.
const FLAGS = ['--enable-gpu', '--ignore-gpu-blocklist', '--use-gl=angle', '--use-angle=gl', '--disable-gpu-watchdog',
  '--disable-background-networking', '--disable-component-update']

export async function measureTakram(view, picture) {
  const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim()
  const browser = await chromium.launch({ executablePath, args: FLAGS, headless: false })
  try {
    const page = await browser.newPage()
    page.on('console', message => message.type() === 'error' && console.error(message.text()))
    await page.route('**', route => {
      const [, name, file] = new URL(route.request().url()).pathname.split('/')
      return route.fulfill(file ? { path: join(PACKAGES, name, 'assets', file) } : { contentType: 'text/html', body: '' })
    })
    await page.goto('http://localhost/')
    const bundle = buildSync({ entryPoints: [join(import.meta.dirname, 'page.js')], bundle: true, write: false })
    await page.addScriptTag({ content: bundle.outputFiles[0].text })
    const result = await page.evaluate(view => window.measure(view), view)
    writeFileSync(picture, Buffer.from(result.picture.split(',')[1], 'base64'))
    return result
  } finally {
    await browser.close()
  }
}
