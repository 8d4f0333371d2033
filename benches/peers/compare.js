// Runs Karman and its peers at one size, view and cloud cover. Pictures go to the folder given, to check the match.

import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { PNG } from 'pngjs'
import { measureTakram } from './takram/measure.js'

const [folder, peers] = process.argv.slice(2)
const GROUND = { name: 'the ground', altitude: 200, pitch: 16 }
// Under so low a sun, mountains shade the haze.
const EVENING = { ...GROUND, name: 'the ground at evening', sun: 10 }
const ORBIT = { name: '400 km', altitude: 400e3, pitch: -20 }
const NO_CLOUDS = 'clouds.enabled=false'
// The peers draw a smooth sphere.
const SPHERE = ['terrain.enabled=false', 'ocean.enabled=false']

function run(program, ...words) {
  const env = { ...process.env, RUST_LOG: 'error' }
  return execFileSync(program, words.flat(), { encoding: 'utf8', env, stdio: ['ignore', 'pipe', 'inherit'] })
}

function karman(command, { altitude, pitch, sun }, settings, ...words) {
  // The peers climb 1 m and turn 0.05 degrees in each frame, so that nothing can be kept from the last.
  const keyframe = frames =>
    `[[keyframes]]\nat = ${frames / 60}\nease = false\nview = "cumulus"\nfov = 50\n` +
    `alt = ${altitude + frames}\npitch = ${pitch}\nheading = ${105 + 0.05 * frames}\n` +
    (sun ? `sun_elevation = ${sun}\n` : '')
  writeFileSync(join(folder, 'flight.toml'), keyframe(0) + keyframe(16))
  const view = command === 'bench'
    ? ['--flight', join(folder, 'flight.toml')]
    : ['--view', 'cumulus', '--fov', '50', '--alt', `${altitude}`, '--pitch', `${pitch}`]
  run(process.env.KARMAN, command, view, settings.flatMap(setting => ['--set', setting]), words)
}

function measureKarman(view, settings, ...flags) {
  const json = join(folder, 'karman.json')
  karman('bench', view, settings, '--headless', '--size', '1280x720', '--frames', '16', '--json', json, ...flags)
  const result = JSON.parse(readFileSync(json, 'utf8'))
  return { ms: result.frame_ms.median, passes: result.passes, tables: result.tables_ms, driver: result.driver }
}

// Pass by pass, and with no credit for one that the feature makes quicker.
function addedCost(on, off) {
  const added = ([name, pass]) => Math.max(pass.median_ms - (off.passes[name]?.median_ms ?? 0), 0)
  return Object.entries(on.passes).map(added).reduce((sum, ms) => sum + ms)
}

function report(what, ours, theirs, target) {
  const cells = [ours.toFixed(0), theirs.toFixed(0), (ours / theirs).toFixed(2), target.toFixed(2)]
  console.log(what.padEnd(52) + cells.map(cell => cell.padStart(10)).join(''))
}

function heading(peer, drivers) {
  console.log(`\n${drivers}\n${''.padEnd(52)}` + ['Karman ms', peer, 'ratio', 'target'].map(it => it.padStart(10)).join(''))
}

function againstBevy() {
  const bevy = (mode, { altitude, pitch }) =>
    Number(run(join(folder, 'bevy/debug/examples/atmosphere'), mode, `${altitude}`, `${pitch}`, join(folder, `bevy-${mode}.png`)))
  for (const [view, mode] of [[GROUND, 'tables'], [EVENING, 'tables'], [ORBIT, 'marched']]) {
    const [on, off] = [bevy(mode, view), bevy('off', view)]
    for (const [ground, settings] of [['a sphere', SPHERE], ['terrain', []]]) {
      const [ours, without] = [[], ['atmosphere.enabled=false']].map(air => measureKarman(view, [NO_CLOUDS, ...settings, ...air]))
      if (view === GROUND && settings === SPHERE) {
        heading('Bevy', ours.driver)
        // Once more, now that the driver has compiled the shaders, as it has for Bevy's median frame.
        report("Tables, against 8 of Bevy's frames", measureKarman(view, [NO_CLOUDS, ...SPHERE]).tables, 8 * on, 1)
      }
      // `composite` reads the air's LUT even with the air off, so all of it counts.
      const air = addedCost(ours, without) + without.passes.composite.median_ms
      report(`Clear air from ${view.name}, over ${ground}`, air, on - off, 0.5)
    }
  }
}

// The setting at which Karman's clouds cover this fraction of the picture, and the fraction that they then cover.
function matchCover(wanted) {
  const picture = join(folder, 'karman-cover.png')
  let [low, high, setting, fraction] = [0, 1]
  for (let halving = 0; halving < 9; halving++) {
    const middle = (low + high) / 2
    setting = `clouds.cover=${middle}`
    karman('render', GROUND, [setting], '--layer', 'cloud-opacity', '--size', '160x90', '--frames', '16', '-o', picture)
    fraction = PNG.sync.read(readFileSync(picture)).data.filter((value, index) => index % 4 === 0 && value > 127).length / (160 * 90)
    ;[low, high] = fraction < wanted ? [middle, high] : [low, middle]
  }
  return { setting, fraction }
}

async function againstTakram() {
  const sky = await measureTakram({ ...GROUND, withClouds: false }, join(folder, 'takram-sky.png'))
  const clouds = await measureTakram({ ...GROUND, withClouds: true }, join(folder, 'takram-clouds.png'))
  const { setting, fraction } = matchCover(clouds.cover)
  karman('render', GROUND, [setting], '--size', '1280x720', '--frames', '4', '-o', join(folder, 'karman-clouds.png'))
  const [whole, clear] = [setting, NO_CLOUDS].map(clouds => measureKarman(GROUND, [clouds]))
  const covers = [fraction, clouds.cover].map(it => `${(100 * it).toFixed(0)} %`).join(' and ')
  heading('takram', `${whole.driver}; ${clouds.driver}; clouds cover ${covers} of the pictures`)
  report('Clouds', addedCost(whole, clear), clouds.ms - sky.ms, 0.25)
  report('The whole frame, against sky and clouds', whole.ms, clouds.ms, 1 / 3)
  report('The same with no upscaling', measureKarman(GROUND, [setting], '--no-upscaling').ms, clouds.ms, 1 / 3)
  report('The whole frame, against our own `paper`', whole.ms, measureKarman(GROUND, [setting], '--quality', 'paper').ms, 0.25)
}

mkdirSync(folder, { recursive: true })
if (peers.includes('bevy')) againstBevy()
if (peers.includes('takram')) await againstTakram()
