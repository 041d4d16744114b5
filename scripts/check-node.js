// Plain JavaScript, because it must run on a Node that cannot run the other scripts.
if (!process.features.typescript) {
  console.error(`Loopsmith's build scripts need Node 22.18 or newer, and this is Node ${process.versions.node}.`);
  console.error('`npm ci` installs one for them, unless it is given --ignore-scripts. Run `npm rebuild node`.');
  process.exit(1);
}
