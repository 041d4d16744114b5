import { decodeLink, type LinkContents, LinkError } from '../../src/link.ts';
import { element, required } from '../dom.ts';
import { errorText } from '../error-text.ts';
import { playgroundUrl } from '../permalink.ts';
import { makeLive } from './live-example.ts';

/** The page that other sites frame: `embed/#example=NAME`, or `embed/#v1=…` as in a permalink. */

const host = required<HTMLElement>(document, 'loop-example');
const link = required<HTMLAnchorElement>(host, '.example-bar a');
const status = required(host, '.example-start');

async function addressedCircuit(): Promise<LinkContents> {
  const name = new URLSearchParams(location.hash.slice(1)).get('example');
  if (name === null) return decodeLink(location.hash);
  host.dataset.name = name;
  return { ...(await import('../examples.ts')).findExample(name), view: {} };
}

async function show(): Promise<void> {
  const original = await addressedCircuit();
  link.href = playgroundUrl(original, original.view);
  host.prepend(element('div', { class: 'figure' }));
  makeLive(host, undefined);
  // Browsers keep a frame's drafts apart from the playground's, where they could be found again.
  addEventListener(
    'beforeunload',
    (event) => decodeLink(link.href).source !== original.source && event.preventDefault(),
  );
}

customElements.define('loop-example', class extends HTMLElement {});
document.head.append(element('base', { target: '_blank' }));
addEventListener('hashchange', () => location.hash.includes('=') && location.reload());
status.textContent = 'Loading…';
show().catch((thrown: unknown) => {
  status.textContent = thrown instanceof LinkError ? `${thrown.message} ${thrown.hint}` : errorText(thrown);
});
